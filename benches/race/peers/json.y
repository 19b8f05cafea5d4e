/* JSON. Prints 1 if standard input is a sentence. */
%{
#include <stdio.h>

int yylex(void);
static void yyerror(const char *message) { (void)message; }
%}
%token STRING NUMBER TRUE FALSE NUL
%%
value: '{' '}' | '{' members '}' | '[' ']' | '[' values ']' | STRING | NUMBER | TRUE | FALSE | NUL;
members: STRING ':' value | members ',' STRING ':' value;
values: value | values ',' value;
%%
int main(void) { return printf("%d\n", yyparse() == 0) < 0; }
