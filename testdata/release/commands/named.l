%option outfile="named.rs" noline debug
%%
x  return 1;
