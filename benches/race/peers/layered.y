/* Layered arithmetic, one character a token. Prints 1 if standard input is a sentence. */
%{
#include <stdio.h>

static int yylex(void) {
    int c = getchar_unlocked();
    return c == EOF ? 0 : c;
}

static void yyerror(const char *message) { (void)message; }
%}
%%
e: e '+' t | t;
t: t '*' f | f;
f: '(' e ')' | 'a';
%%
int main(void) { return printf("%d\n", yyparse() == 0) < 0; }
