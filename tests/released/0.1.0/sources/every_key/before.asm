        <   MAIN
        JP  MAIN
