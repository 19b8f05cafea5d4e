%option noyywrap nounput noinput never-interactive
%{
#include "json.h"
%}
%%
\"([^"\\\n]|\\.)*\"                              return STRING;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?   return NUMBER;
true                                             return TRUE;
false                                            return FALSE;
null                                             return NUL;
[ \t\r\n]+                                       ;
.                                                return (unsigned char)yytext[0];
