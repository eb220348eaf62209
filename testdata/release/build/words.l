%%
[a-z]+  return 1;
.|\n    ;
