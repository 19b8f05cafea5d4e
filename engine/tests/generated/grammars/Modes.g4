parser grammar Modes;
options { tokenVocab = ModesLexer; }

file : item* EOF? ;
item : NAME | QUOTE (TEXT | OPEN item CLOSE)* END ;
