"ok">o
