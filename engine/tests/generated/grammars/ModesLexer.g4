lexer grammar ModesLexer;

NAME : [a-z]+ ;
QUOTE : '"' -> pushMode(STRING) ;
CLOSE : '}' -> popMode ;
SPACE : ' ' -> skip ;

mode STRING;
ESCAPE : '\\' -> more ;
TEXT : ~["{\\]+ ;
OPEN : '{' -> pushMode(DEFAULT_MODE) ;
END : '"' -> popMode ;
