/* Ambiguous rules, settled by declarations. The workbench passes over the C code. */
%token NUMBER
%nonassoc '<'
%left '+' '-'
%left '*'
%right NEGATE
%%
lines : %empty
      | lines value ';'          { printf("%d\n", $2); }
      ;
value : NUMBER
      | value '<' value          { $$ = $1 < $3; }
      | value '+' value          { $$ = $1 + $3; }
      | value '-' value          { $$ = $1 - $3; }
      | value '*' value          { $$ = $1 * $3; }
      | '-' value %prec NEGATE   { $$ = -$2; }
      | '(' value ')'            { $$ = $2; }
      ;
