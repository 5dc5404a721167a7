//! The words of Forth 2012, and a few of gforth's, that are refused by name.

use mvn_source::{Diagnostic, Span, text};

const FLOATS: &str = ">FLOAT D>F DF! DF@ DFALIGN DFALIGNED DFFIELD: DFLOAT+ DFLOATS F! F* F** F+ F- \
    F. F/ F0< F0= F< F= F> F>D F>S F@ FABS FACOS FACOSH FALIGN FALIGNED FALOG FASIN FASINH FATAN \
    FATAN2 FATANH FCONSTANT FCOS FCOSH FDEPTH FDROP FDUP FE. FEXP FEXPM1 FFIELD: FLITERAL FLN FLNP1 \
    FLOAT+ FLOATS FLOG FLOOR FMAX FMIN FNEGATE FOVER FROT FROUND FS. FSIN FSINCOS FSINH FSQRT FSWAP \
    FTAN FTANH FTRUNC FVALUE FVARIABLE F~ PRECISION REPRESENT S>F SET-PRECISION SF! SF@ SFALIGN \
    SFALIGNED SFFIELD: SFLOAT+ SFLOATS";

/// Files, blocks, the terminal and the clock.
const OF_A_SYSTEM: &str = "BIN CLOSE-FILE CREATE-FILE DELETE-FILE FILE-POSITION FILE-SIZE \
    FILE-STATUS FLUSH-FILE INCLUDE-FILE OPEN-FILE R/O R/W READ-FILE RENAME-FILE REPOSITION-FILE \
    RESIZE-FILE W/O WRITE-FILE WRITE-LINE STDOUT STDERR BLK BLOCK BUFFER EMPTY-BUFFERS FLUSH LIST \
    LOAD SAVE-BUFFERS SCR THRU UPDATE AT-XY EKEY EKEY>CHAR EKEY>FKEY EKEY>XCHAR EKEY? EMIT? KEY? MS \
    PAGE TIME&DATE UTIME K-ALT-MASK K-CTRL-MASK K-SHIFT-MASK K-DELETE K-DOWN K-END K-HOME K-INSERT \
    K-LEFT K-NEXT K-PRIOR K-RIGHT K-UP K-F1 K-F2 K-F3 K-F4 K-F5 K-F6 K-F7 K-F8 K-F9 K-F10 K-F11 K-F12";

/// Exceptions, structures, tools, word lists, strings, extended characters, and obsolete words.
const OTHERS: &str = "CATCH RESIZE (LOCAL) +FIELD BEGIN-STRUCTURE END-STRUCTURE CFIELD: FIELD: \
    ;CODE AHEAD ASSEMBLER CODE CS-PICK CS-ROLL DUMP EDITOR FORGET N>R NR> NAME>COMPILE \
    NAME>INTERPRET NAME>STRING SEE SYNONYM TRAVERSE-WORDLIST WORDS [DEFINED] [UNDEFINED] [IF] [ELSE] \
    [THEN] ALSO DEFINITIONS FORTH FORTH-WORDLIST GET-CURRENT GET-ORDER ONLY ORDER PREVIOUS \
    SEARCH-WORDLIST SET-CURRENT SET-ORDER WORDLIST VOCABULARY REPLACES SEARCH SLITERAL SUBSTITUTE \
    UNESCAPE +X/STRING -TRAILING-GARBAGE X-SIZE X-WIDTH X\\STRING- XC!+ XC!+? XC, XC-SIZE XC-WIDTH \
    XC@+ XCHAR+ XCHAR- XEMIT XHOLD XKEY XKEY? #TIB CONVERT EXPECT QUERY SPAN TIB";

/// The error for a word that has no meaning here, if it has one in other Forths.
pub(super) fn refusal(word: &str, span: Span) -> Option<Diagnostic> {
    let key = word.to_uppercase();
    let is_in = |list: &str| list.split(' ').any(|listed| listed == key);
    let fix = if is_in(FLOATS) || is_float(&key) {
        text!(
            "there are no floating-point numbers; scale integers, as in `355 113 */`",
            "este Forth não tem números de ponto flutuante; use inteiros com um fator de escala, como em `355 113 */`"
        )
    } else if is_in(OF_A_SYSTEM) {
        text!(
            "it needs an operating system; a compiled program has only `KEY` and `EMIT`",
            "essa palavra precisa de um sistema operacional; um programa compilado só tem `KEY` e `EMIT`"
        )
    } else if is_in(OTHERS) {
        text!(
            "this Forth has the core and double-number words; define it from those, or do without",
            "este Forth tem as palavras do núcleo e as de números duplos; defina essa palavra a partir delas ou escreva o programa sem ela"
        )
    } else {
        return None;
    };
    let cause = text!("not supported: `{word}`", "recurso não suportado: `{word}`");
    Some(Diagnostic::error(cause).at(span).help(fix))
}

/// Such as `1E` or `-2.5E-3`.
fn is_float(key: &str) -> bool {
    let is_decimal = |part: &str| part.chars().all(|c| c.is_ascii_digit() || "+-.".contains(c));
    key.split_once('E').is_some_and(|(size, exponent)| {
        size.contains(|c: char| c.is_ascii_digit()) && is_decimal(size) && is_decimal(exponent)
    })
}
