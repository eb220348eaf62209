%grammar "g.y"
%%
\d      return '?';
[a-z]+  return NUM;
if      ;
