/* The language of examples/sql/grammar.hpp, as one would write it for Bison. */
%code {
int yylex();
static void yyerror(const char*) {}
}

%define api.token.prefix {T_}
%expect 0

%token IDENTIFIER NUMBER STRING BLOB PARAMETER EQ NE LE GE SHIFT CONCAT
%token ABORT ACTION ALL AND AS ASC AUTOINCREMENT BETWEEN BY CASCADE CASE CAST CHECK COLLATE CONFLICT
%token CONSTRAINT CREATE CROSS DEFAULT DELETE DESC DISTINCT ELSE END ESCAPE EXCEPT EXISTS FAIL FIRST
%token FOREIGN FROM FULL GLOB GROUP HAVING IF IGNORE IN INNER INSERT INTERSECT INTO IS JOIN KEY LAST
%token LEFT LIKE LIMIT NATURAL NO NOT NULL NULLS OFFSET ON OR ORDER OUTER PRIMARY RECURSIVE REFERENCES
%token REPLACE RESTRICT RETURNING RIGHT ROLLBACK SELECT SET TABLE TEMP TEMPORARY THEN UNION UNIQUE
%token UPDATE USING VALUES WHEN WHERE WITH WITHOUT

%left OR
%left AND
%precedence NOT
%left '&' '|' SHIFT
%left '+' '-'
%left '*' '/' '%'
%left CONCAT
%precedence '~'

%%

script  : statement | script ';' statement ;
statement : %empty | query | insert | update | deletion | create_table ;

query         : ordered_query | WITH definitions ordered_query | WITH RECURSIVE definitions ordered_query ;
definitions   : definition | definitions ',' definition ;
definition    : name maybe_names AS '(' query ')' ;
ordered_query : select order_by limit | compound set_operator select order_by limit
              | values | compound set_operator values ;
compound      : select | values | compound set_operator select | compound set_operator values ;
set_operator  : UNION | UNION ALL | INTERSECT | EXCEPT ;
select        : SELECT quantifier results from where group_by ;
values        : VALUES '(' expressions ')' | values ',' '(' expressions ')' ;
quantifier    : %empty | DISTINCT | ALL ;
results       : result | results ',' result ;
result        : '*' | name '.' '*' | expression alias ;
alias         : %empty | AS name | IDENTIFIER ;
from          : %empty | FROM joined ;
joined        : source | joined join source join_condition ;
source        : table alias | '(' query ')' alias | '(' joined ')' alias ;
join          : ',' | join_kind JOIN | NATURAL join_kind JOIN ;
join_kind     : %empty | INNER | CROSS | side | side OUTER ;
side          : LEFT | RIGHT | FULL ;
join_condition : %empty | ON expression | USING names ;
where         : %empty | WHERE expression ;
group_by      : having | GROUP BY expressions having ;
having        : %empty | HAVING expression ;
order_by      : %empty | ORDER BY orderings ;
orderings     : ordering | orderings ',' ordering ;
ordering      : expression direction nulls ;
direction     : %empty | ASC | DESC ;
nulls         : %empty | NULLS FIRST | NULLS LAST ;
limit         : %empty | LIMIT expression | LIMIT expression OFFSET expression
              | LIMIT expression ',' expression ;

insert      : INSERT or_resolution INTO table maybe_names rows returning
            | REPLACE INTO table maybe_names rows returning ;
rows        : query | DEFAULT VALUES ;
update      : UPDATE or_resolution target SET assignments from where returning ;
assignments : assignment | assignments ',' assignment ;
assignment  : name '=' expression | names '=' expression ;
deletion    : DELETE FROM target where returning ;
target      : table | table AS name ;
returning   : %empty | RETURNING results ;
or_resolution : %empty | OR resolution ;
resolution  : ROLLBACK | ABORT | FAIL | IGNORE | REPLACE ;

create_table : CREATE temporary TABLE if_new table table_body ;
temporary    : %empty | TEMP | TEMPORARY ;
if_new       : %empty | IF NOT EXISTS ;
table_body   : '(' columns ')' without | '(' columns table_constraints ')' without | AS query ;
without      : %empty | WITHOUT name ;
columns      : column | columns ',' column ;
column       : name | name type | constrained ;
constrained  : name constraint_name column_constraint | name type constraint_name column_constraint
             | constrained constraint_name column_constraint ;
table_constraints : ',' constraint_name table_constraint
                  | table_constraints ',' constraint_name table_constraint ;
type         : words | words '(' signed ')' | words '(' signed ',' signed ')' ;
words        : IDENTIFIER | words IDENTIFIER ;
signed       : NUMBER | '+' NUMBER | '-' NUMBER ;
constraint_name   : %empty | CONSTRAINT name ;
column_constraint : PRIMARY KEY direction on_conflict | PRIMARY KEY direction on_conflict AUTOINCREMENT
                  | NOT NULL on_conflict | NULL | UNIQUE on_conflict | CHECK '(' expression ')'
                  | DEFAULT literal | DEFAULT '+' literal | DEFAULT '-' literal | DEFAULT name
                  | DEFAULT '(' expression ')' | COLLATE name | references ;
table_constraint  : PRIMARY KEY '(' key_columns ')' on_conflict | UNIQUE '(' key_columns ')' on_conflict
                  | CHECK '(' expression ')' | FOREIGN KEY names references ;
key_columns  : key_column | key_columns ',' key_column ;
key_column   : name direction | name COLLATE name direction ;
on_conflict  : %empty | ON CONFLICT resolution ;
references   : REFERENCES name maybe_names | references ON DELETE key_action
             | references ON UPDATE key_action ;
key_action   : SET NULL | SET DEFAULT | CASCADE | RESTRICT | NO ACTION ;

expression  : predicate | expression OR expression | expression AND expression | NOT expression ;
expressions : expression | expressions ',' expression ;
predicate   : operand | predicate comparison operand
            | predicate not like operand | predicate not like operand ESCAPE operand
            | predicate not BETWEEN operand AND operand
            | predicate not IN '(' ')' | predicate not IN '(' expressions ')'
            | predicate not IN '(' query ')' ;
not         : %empty | NOT ;
like        : LIKE | GLOB ;
comparison  : '=' | EQ | NE | '<' | LE | '>' | GE | IS not | IS not DISTINCT FROM ;
operand     : collated | operand '&' operand | operand '|' operand | operand SHIFT operand
            | operand '+' operand | operand '-' operand | operand '*' operand | operand '/' operand
            | operand '%' operand | operand CONCAT operand
            | '-' operand %prec '~' | '+' operand %prec '~' | '~' operand ;
collated    : primary | collated COLLATE name ;
primary     : literal | column_name | name '(' arguments ')' | '(' expressions ')' | '(' query ')'
            | EXISTS '(' query ')' | CAST '(' expression AS type ')'
            | CASE whens otherwise END | CASE expression whens otherwise END ;
arguments   : %empty | '*' | quantifier expressions ;
whens       : WHEN expression THEN expression | whens WHEN expression THEN expression ;
otherwise   : %empty | ELSE expression ;
column_name : name | name '.' name | name '.' name '.' name | PARAMETER ;
literal     : NUMBER | STRING | BLOB | NULL ;

table       : name | name '.' name ;
maybe_names : %empty | names ;
names       : '(' name_list ')' ;
name_list   : name | name_list ',' name ;
name        : IDENTIFIER | KEY | ACTION | FIRST | LAST | REPLACE | TEMP ;
