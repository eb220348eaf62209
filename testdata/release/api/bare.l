/* No action uses a classic word: other modules call the methods. */
%x OTHER
%s BOTH
%%
^#            return '#';
[a-z]+        return 1;
[0-9.]+       return 2;
<OTHER>[a-z]  return 3;
<BOTH>"!"     return b'!';
<*>[ \n]      ;
