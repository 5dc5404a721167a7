; faltam duas diretivas aqui
CUBE    K   =0
        RS  CUBE
