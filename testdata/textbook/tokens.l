%%

if                   return IF;
[a-z]+               return NAME;
[0-9]+("."[0-9]+)?   return NUMBER;
"."                  return '.';
" "                  ;
