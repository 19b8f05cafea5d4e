grammar Calls;

expr : left=expr op=('*' | '/') right=expr                # Product
     | left=expr op='+' right=expr                        # Sum
     | name=ID '(' (args+=expr (COMMA args+=expr)*)? ')'  # Call
     | ID                                                 # Name
     ;

COMMA : ',' ;
ID : [a-z]+ ;
COMMENT : '/*' ~'*'* '*/' -> channel(HIDDEN) ;
SPACE : ' '+ -> skip ;
