static void fail(long line, const char *cause) {
    fflush(stdout);
    fprintf(stderr, line ? "%s:%ld: " : "%s: ", SOURCE, line);
    fprintf(stderr, "%s\n", cause);
    exit(3);
}

static void check_output(void) {
    if (!ferror(stdout))
        return;
    /* A reader that has seen enough and left is no error. Windows calls that EINVAL. */
#ifdef _WIN32
    if (errno == EINVAL)
        exit(0);
#endif
    if (errno == EPIPE)
        exit(0);
    fprintf(stderr, "%s: %s\n", CANNOT_WRITE, strerror(errno));
    exit(1);
}

static void halt(void) {
    fflush(stdout);
    check_output();
    exit(0);
}

static void open_streams(void) {
#ifdef SIGPIPE
    signal(SIGPIPE, SIG_IGN);
#endif
#ifdef _WIN32
    /* Files and pipes hold the same bytes as elsewhere; a console keeps Ctrl-Z as the end. */
    if (!_isatty(_fileno(stdin)))
        _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
#endif
}

static int16_t i16(uint32_t bits) {
    return (int16_t)((int32_t)((bits & 0xFFFF) ^ 0x8000) - 0x8000);
}

static int32_t i32(uint32_t bits) {
    return bits <= INT32_MAX ? (int32_t)bits : -(int32_t)~bits - 1;
}

static int below(int32_t left, int32_t right) {
    return (uint32_t)left < (uint32_t)right;
}

static int64_t divisor(int64_t number, long line) {
    if (number == 0)
        fail(line, DIVISION_BY_ZERO);
    return number;
}

static uint32_t shift_left(uint32_t bits, uint16_t count) {
    return count < 32 ? bits << count : 0;
}

static uint32_t shift_right(int64_t number, uint16_t count) {
    count = count < 32 ? count : 32;
    return (uint32_t)(number < 0 ? ~(~number >> count) : number >> count);
}

static uint32_t whole_part(double number) {
    return number > -4294967296.0 && number < 4294967296.0 ? (uint32_t)(int64_t)number : 0;
}

static unsigned char *bytes_at(uint32_t address, int count, long line) {
    if ((uint64_t)address + (uint64_t)count > sizeof memory)
        fail(line, BAD_ADDRESS);
    return memory + address;
}

static uint64_t load(uint32_t address, int count, long line) {
    const unsigned char *bytes = bytes_at(address, count, line);
    uint64_t bits = 0;
    while (count-- > 0)
        bits = bits << 8 | *bytes++;
    return bits;
}

static void store(uint32_t address, int count, uint64_t bits, long line) {
    unsigned char *bytes = bytes_at(address, count, line);
    for (; count-- > 0; bits >>= 8)
        bytes[count] = (unsigned char)(bits & 0xFF);
}

static float float_of(uint64_t bits) {
    union { uint32_t bits; float number; } it;
    it.bits = (uint32_t)bits;
    return it.number;
}

static double double_of(uint64_t bits) {
    union { uint64_t bits; double number; } it;
    it.bits = bits;
    return it.number;
}

static uint64_t float_bits(float number) {
    union { uint32_t bits; float number; } it;
    it.number = number;
    return it.bits;
}

static uint64_t double_bits(double number) {
    union { uint64_t bits; double number; } it;
    it.number = number;
    return it.bits;
}

static void put_char(int code) {
    if ((unsigned char)code != 0)
        putchar((unsigned char)code);
}

static int field(int width) {
    return width < 0 ? 0 : width;
}

static double unsigned_nan(double number) {
    return number == number ? number : NAN;
}

/* A byte of input, less the byte-order mark that PowerShell puts first. */
static int next_byte(void) {
    static const int mark[3] = {0xEF, 0xBB, 0xBF};
    static int first[3], count, taken;
    if (count == 0) {
        do
            first[count] = getchar();
        while (first[count] == mark[count] && ++count < 3);
        if (count == 3)
            taken = 3;
        else
            count++;
    }
    return taken < count ? first[taken++] : getchar();
}

static int16_t look_ahead(int takes) {
    static int ahead;
    int code = ahead;
    if (code == 0) {
        fflush(stdout);
        check_output();
    }
    while (code == 0 || code == '\r')
        code = next_byte();
    code = code == EOF || code == 0xFF ? -1 : code;
    ahead = takes && code > 0 ? 0 : code;
    return (int16_t)code;
}

static int16_t peek_char(void) {
    return look_ahead(0);
}

static int16_t get_char(void) {
    return look_ahead(1);
}

/* Moves up to `most` bytes of input that are in `wanted` to the end of a growing text. */
static size_t take(char **text, size_t *length, const char *wanted, size_t most) {
    size_t count = 0;
    for (; count < most && peek_char() > 0 && strchr(wanted, peek_char()); count++) {
        if (*length % 64 == 0 && !(*text = realloc(*text, *length + 65)))
            fail(0, OUT_OF_MEMORY);
        (*text)[(*length)++] = (char)get_char();
        (*text)[*length] = 0;
    }
    return count;
}

static double get_float(int is_single, int16_t *was_read) {
    char *text = NULL;
    size_t length = 0, digits;
    double number = 0;
    take(&text, &length, "+-", 1);
    digits = take(&text, &length, "0123456789", SIZE_MAX);
    if (take(&text, &length, ".", 1))
        digits += take(&text, &length, "0123456789", SIZE_MAX);
    if (digits && take(&text, &length, "eE", 1)) {
        take(&text, &length, "+-", 1);
        take(&text, &length, "0123456789", SIZE_MAX);
    }
    if (digits)
        number = is_single ? strtof(text, NULL) : strtod(text, NULL);
    free(text);
    *was_read = digits > 0;
    return number;
}
