%{
#include <stdio.h>
%}
%union { int number; }
%define api.pure full
%token <number> NUM 300 "number"
%type <number> sum
%left '+'
%precedence NEG
%start list
%%
sum: NUM | sum[left] '+' sum[right] { $$ = $left + $right; } | '-' sum %prec NEG;
list: %empty | list { puts("}"); } sum ';' | list "skip" error ';';
%%
int main(void) { return yyparse(); }
