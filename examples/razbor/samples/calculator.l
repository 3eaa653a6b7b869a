/* The scanner of calculator.y. */
%x COMMENT
DIGIT [0-9]
%%
{DIGIT}+        { yylval = atoi(yytext); return NUMBER; }
[-+*<();]       return yytext[0];
[ \t\r\n]+      ;
"/*"            BEGIN(COMMENT);
<COMMENT>"*/"   BEGIN(INITIAL);
<COMMENT>.|\n   ;
.               return YYUNDEF;
