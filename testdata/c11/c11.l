/* The tokens of C11 (ISO/IEC 9899:2011, 6.4), after preprocessing. */
%grammar "c11.y"
%x COMMENT

HEX        [0-9A-Fa-f]
UCN        \\u{HEX}{4}|\\U{HEX}{8}
NAME       ([A-Za-z_]|{UCN})([A-Za-z_0-9]|{UCN})*

LONG       l|L|ll|LL
INTEGER    ([1-9][0-9]*|0[0-7]*|0[xX]{HEX}+)([uU]{LONG}?|{LONG}[uU]?)?

EXPONENT   [eE][-+]?[0-9]+
DECIMAL    ([0-9]*"."[0-9]+|[0-9]+"."){EXPONENT}?|[0-9]+{EXPONENT}
BINARY     0[xX]({HEX}*"."{HEX}+|{HEX}+"."?)[pP][-+]?[0-9]+
FLOATING   ({DECIMAL}|{BINARY})[fFlL]?

ESCAPE     \\['"?\\abfnrtv0-7]|\\x{HEX}|{UCN}
CHARACTER  [LuU]?'([^'\\\n]|{ESCAPE})+'
STRING     (u8|[LuU])?\"([^"\\\n]|{ESCAPE})*\"

%%

auto                 return AUTO;
break                return BREAK;
case                 return CASE;
char                 return CHAR;
const                return CONST;
continue             return CONTINUE;
default              return DEFAULT;
do                   return DO;
double               return DOUBLE;
else                 return ELSE;
enum                 return ENUM;
extern               return EXTERN;
float                return FLOAT;
for                  return FOR;
goto                 return GOTO;
if                   return IF;
inline               return INLINE;
int                  return INT;
long                 return LONG;
register             return REGISTER;
restrict             return RESTRICT;
return               return RETURN;
short                return SHORT;
signed               return SIGNED;
sizeof               return SIZEOF;
static               return STATIC;
struct               return STRUCT;
switch               return SWITCH;
typedef              return TYPEDEF;
union                return UNION;
unsigned             return UNSIGNED;
void                 return VOID;
volatile             return VOLATILE;
while                return WHILE;
_Alignas             return ALIGNAS;
_Alignof             return ALIGNOF;
_Atomic              return ATOMIC;
_Bool                return BOOL;
_Complex             return COMPLEX;
_Generic             return GENERIC;
_Noreturn            return NORETURN;
_Static_assert       return STATIC_ASSERT;
_Thread_local        return THREAD_LOCAL;

{NAME}               { yylval.name = names.intern(&yytext); return names.token(yylval.name); }
{INTEGER}            |
{FLOATING}           |
{CHARACTER}          return CONSTANT;
{STRING}             return STRING_LITERAL;

"..."                return ELLIPSIS;
"->"                 return ARROW;
"++"                 return INCREMENT;
"--"                 return DECREMENT;
"<<"                 return SHIFT_LEFT;
">>"                 return SHIFT_RIGHT;
"<="                 return LE;
">="                 return GE;
"=="                 return EQ;
"!="                 return NE;
"&&"                 return AND;
"||"                 return OR;
[-+*/%&^|]"="        |
"<<="|">>="          return COMPOUND_ASSIGN;
"<:"                 return '[';
":>"                 return ']';
"<%"                 return '{';
"%>"                 return '}';

[ \t\v\f\r\n]+       ;
"#".*                ;  /* the line markers and pragmas that a preprocessor leaves */
"//".*               ;
"/*"                 BEGIN(COMMENT);
<COMMENT>"*/"        BEGIN(INITIAL);
<COMMENT>[^*]+|"*"   ;
<COMMENT><<EOF>>     { BEGIN(INITIAL); return YYUNDEF; }

.                    return yytext[0];
