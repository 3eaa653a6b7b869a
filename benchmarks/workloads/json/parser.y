%code {
int yylex();
static void yyerror(const char*) {}
}

%token STRING SCALAR

%%

value   : STRING | SCALAR | '{' '}' | '{' members '}' | '[' ']' | '[' values ']' ;
members : STRING ':' value | members ',' STRING ':' value ;
values  : value | values ',' value ;
