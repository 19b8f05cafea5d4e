parser grammar Labels;
options { tokenVocab = LabelsLexer; }

file : expr EOF ;
expr : expr STAR expr # Product
     | expr PLUS expr # Sum
     | ID             # Name
     ;
