lexer grammar LabelsLexer;

STAR : '*' ;
PLUS : '+' ;
ID : [a-z]+ ;
WS : ' '+ -> skip ;
