.method public <init>()V
    .limit stack 10
    .limit locals 1
    aload_0
    invokespecial java/lang/Object/<init>()V
    return
.end method

.method static flush()V
    .limit stack 10
    .limit locals 0
    getstatic CLASS/out Ljava/io/BufferedOutputStream;
    invokevirtual java/io/BufferedOutputStream/flush()V
    return
.end method

.method static halt()V
    .limit stack 10
    .limit locals 0
    invokestatic CLASS/flush()V
    iconst_0
    invokestatic java/lang/System/exit(I)V
    return
.end method

.method static bytes(Ljava/lang/String;)[B
    .limit stack 10
    .limit locals 1
    aload_0
    ldc "ISO-8859-1"
    invokevirtual java/lang/String/getBytes(Ljava/lang/String;)[B
    areturn
.end method

.method static putText(Ljava/lang/String;)V
    .limit stack 10
    .limit locals 1
    getstatic CLASS/out Ljava/io/BufferedOutputStream;
    aload_0
    invokestatic CLASS/bytes(Ljava/lang/String;)[B
    invokevirtual java/io/BufferedOutputStream/write([B)V
    return
.end method

.method static fail(Ljava/lang/String;)V
    .limit stack 10
    .limit locals 1
    invokestatic CLASS/flush()V
    getstatic java/lang/System/err Ljava/io/PrintStream;
    aload_0
    invokestatic CLASS/bytes(Ljava/lang/String;)[B
    invokevirtual java/io/OutputStream/write([B)V
    iconst_3
    invokestatic java/lang/System/exit(I)V
    return
.end method

.method static divisor(ILjava/lang/String;)I
    .limit stack 10
    .limit locals 2
    iload_0
    ifne good
    aload_1
    invokestatic CLASS/fail(Ljava/lang/String;)V
good:
    iload_0
    ireturn
.end method

; (address, size, message)
.method static checked(IILjava/lang/String;)I
    .limit stack 10
    .limit locals 3
    iload_0
    iflt bad
    iload_0
    getstatic CLASS/memory Ljava/nio/ByteBuffer;
    invokevirtual java/nio/Buffer/capacity()I
    iload_1
    isub
    if_icmple good
bad:
    aload_2
    invokestatic CLASS/fail(Ljava/lang/String;)V
good:
    iload_0
    ireturn
.end method

.method static fill(ILjava/lang/String;)V
    .limit stack 10
    .limit locals 2
    aload_1
    invokestatic CLASS/bytes(Ljava/lang/String;)[B
    iconst_0
    getstatic CLASS/memory Ljava/nio/ByteBuffer;
    invokevirtual java/nio/ByteBuffer/array()[B
    iload_0
    aload_1
    invokevirtual java/lang/String/length()I
    invokestatic java/lang/System/arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V
    return
.end method

.method static wholePart(D)I
    .limit stack 10
    .limit locals 2
    dload_0
    invokestatic java/lang/Math/abs(D)D
    ldc2_w 4294967296.0
    dcmpg
    ifge none
    dload_0
    d2l
    l2i
    ireturn
none:
    iconst_0
    ireturn
.end method

.method static putChar(I)V
    .limit stack 10
    .limit locals 1
    iload_0
    i2b
    ifeq done
    getstatic CLASS/out Ljava/io/BufferedOutputStream;
    iload_0
    invokevirtual java/io/BufferedOutputStream/write(I)V
done:
    return
.end method

; (text, filler, length): the filler goes on the left
.method static widen(Ljava/lang/String;Ljava/lang/String;I)Ljava/lang/String;
    .limit stack 10
    .limit locals 3
more:
    aload_0
    invokevirtual java/lang/String/length()I
    iload_2
    if_icmpge done
    aload_1
    aload_0
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    astore_0
    goto more
done:
    aload_0
    areturn
.end method

; (digits, sign, width, padding): blanks before if 0, zeros between if 1, blanks after if -1
.method static putField(Ljava/lang/String;Ljava/lang/String;II)V
    .limit stack 10
    .limit locals 4
    iload_3
    ifle join
    aload_0
    ldc "0"
    iload_2
    aload_1
    invokevirtual java/lang/String/length()I
    isub
    invokestatic CLASS/widen(Ljava/lang/String;Ljava/lang/String;I)Ljava/lang/String;
    astore_0
join:
    aload_1
    aload_0
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    astore_0
    iload_3
    ifge pad
    iload_2
    aload_0
    invokevirtual java/lang/String/length()I
    isub
    istore_2
    aload_0
    invokestatic CLASS/putText(Ljava/lang/String;)V
    ldc ""
    astore_0
pad:
    aload_0
    ldc " "
    iload_2
    invokestatic CLASS/widen(Ljava/lang/String;Ljava/lang/String;I)Ljava/lang/String;
    invokestatic CLASS/putText(Ljava/lang/String;)V
    return
.end method

; (number, width, plus sign, padding, fewest digits, base): a negative base asks for capitals
.method static putInteger(JILjava/lang/String;III)V
    .limit stack 10
    .limit locals 7
    ldc ""
    lload_0
    lconst_0
    lcmp
    ifeq widen
    pop
    lload_0
    invokestatic java/lang/Math/abs(J)J
    iload 6
    invokestatic java/lang/Math/abs(I)I
    invokestatic java/lang/Long/toString(JI)Ljava/lang/String;
    iload 6
    ifgt widen
    invokevirtual java/lang/String/toUpperCase()Ljava/lang/String;
widen:
    ldc "0"
    iload 5
    invokestatic CLASS/widen(Ljava/lang/String;Ljava/lang/String;I)Ljava/lang/String;
    aload_3
    lload_0
    lconst_0
    lcmp
    ifge put
    pop
    ldc "-"
put:
    iload_2
    iload 4
    invokestatic CLASS/putField(Ljava/lang/String;Ljava/lang/String;II)V
    return
.end method

; (number, width, plus sign, padding, digits after the point)
.method static putFloat(DILjava/lang/String;II)V
    .limit stack 10
    .limit locals 6
    dload_0
    invokestatic java/lang/Double/doubleToLongBits(D)J
    lconst_0
    lcmp
    ifge signed
    ldc "-"
    astore_3
signed:
    ldc "nan"
    dload_0
    invokestatic java/lang/Double/isNaN(D)Z
    ifne word
    pop
    ldc "inf"
    dload_0
    invokestatic java/lang/Double/isInfinite(D)Z
    ifne word
    pop
    new java/math/BigDecimal
    dup
    dload_0
    invokestatic java/lang/Math/abs(D)D
    invokespecial java/math/BigDecimal/<init>(D)V
    iload 5
    getstatic java/math/RoundingMode/HALF_EVEN Ljava/math/RoundingMode;
    invokevirtual java/math/BigDecimal/setScale(ILjava/math/RoundingMode;)Ljava/math/BigDecimal;
    invokevirtual java/math/BigDecimal/toPlainString()Ljava/lang/String;
    goto put
word:
    iload 4
    iconst_0
    invokestatic java/lang/Math/min(II)I
    istore 4
put:
    aload_3
    iload_2
    iload 4
    invokestatic CLASS/putField(Ljava/lang/String;Ljava/lang/String;II)V
    return
.end method

; `ahead` is 0 until a byte is looked at, and -1 for good at the end
; A byte of input. PowerShell puts a byte-order mark first, which is read as a zero and so skipped.
.method static nextByte()I
    .limit stack 10
    .limit locals 2
    getstatic CLASS/started I
    istore_1
    iconst_1
    putstatic CLASS/started I
    getstatic CLASS/in Ljava/io/InputStream;
    invokevirtual java/io/InputStream/read()I
    istore_0
    iload_1
    ifne done
    iload_0
    sipush 239
    if_icmpne done
    getstatic CLASS/in Ljava/io/InputStream;
    iconst_2
    invokevirtual java/io/InputStream/mark(I)V
    getstatic CLASS/in Ljava/io/InputStream;
    invokevirtual java/io/InputStream/read()I
    sipush 187
    if_icmpne other
    getstatic CLASS/in Ljava/io/InputStream;
    invokevirtual java/io/InputStream/read()I
    sipush 191
    if_icmpne other
    iconst_0
    ireturn
other:
    getstatic CLASS/in Ljava/io/InputStream;
    invokevirtual java/io/InputStream/reset()V
done:
    iload_0
    ireturn
.end method

.method static peekChar()I
    .limit stack 10
    .limit locals 1
    getstatic CLASS/ahead I
    dup
    istore_0
    ifne done
    invokestatic CLASS/flush()V
next:
    invokestatic CLASS/nextByte()I
    dup
    istore_0
    ifeq next
    iload_0
    bipush 13
    if_icmpeq next
    iload_0
    sipush 255
    if_icmpne done
    iconst_m1
    istore_0
done:
    iload_0
    dup
    putstatic CLASS/ahead I
    ireturn
.end method

.method static getChar()I
    .limit stack 10
    .limit locals 0
    invokestatic CLASS/peekChar()I
    dup
    iconst_0
    invokestatic java/lang/Math/min(II)I
    putstatic CLASS/ahead I
    ireturn
.end method

; (text, wanted, most): moves wanted bytes of input to the text, and counts them
.method static take(Ljava/lang/StringBuilder;Ljava/lang/String;I)I
    .limit stack 10
    .limit locals 4
    iconst_0
    istore_3
next:
    iload_3
    iload_2
    if_icmpeq done
    aload_1
    invokestatic CLASS/peekChar()I
    invokevirtual java/lang/String/indexOf(I)I
    iflt done
    aload_0
    invokestatic CLASS/getChar()I
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
    pop
    iload_3
    iconst_1
    iadd
    istore_3
    goto next
done:
    iload_3
    ireturn
.end method

; The text of a number, or nothing
.method static getNumber()Ljava/lang/String;
    .limit stack 10
    .limit locals 1
    new java/lang/StringBuilder
    dup
    invokespecial java/lang/StringBuilder/<init>()V
    dup
    astore_0
    ldc "+-"
    iconst_1
    invokestatic CLASS/take(Ljava/lang/StringBuilder;Ljava/lang/String;I)I
    pop
    aload_0
    ldc "0123456789"
    iconst_m1
    invokestatic CLASS/take(Ljava/lang/StringBuilder;Ljava/lang/String;I)I
    aload_0
    ldc "."
    iconst_1
    invokestatic CLASS/take(Ljava/lang/StringBuilder;Ljava/lang/String;I)I
    ifeq counted
    aload_0
    ldc "0123456789"
    iconst_m1
    invokestatic CLASS/take(Ljava/lang/StringBuilder;Ljava/lang/String;I)I
    iadd
counted:
    ifne exponent
    ldc ""
    areturn
exponent:
    aload_0
    ldc "eE"
    iconst_1
    invokestatic CLASS/take(Ljava/lang/StringBuilder;Ljava/lang/String;I)I
    ifeq done
    aload_0
    ldc "+-"
    iconst_1
    invokestatic CLASS/take(Ljava/lang/StringBuilder;Ljava/lang/String;I)I
    pop
    aload_0
    bipush 48
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
    ldc "0123456789"
    iconst_m1
    invokestatic CLASS/take(Ljava/lang/StringBuilder;Ljava/lang/String;I)I
    pop
done:
    aload_0
    invokevirtual java/lang/StringBuilder/toString()Ljava/lang/String;
    areturn
.end method

.method static readArguments([Ljava/lang/String;)V
    .limit stack 10
    .limit locals 1
    aload_0
    arraylength
    ifeq done
    new java/io/ByteArrayInputStream
    dup
    ldc ""
    aload_0
    invokestatic java/util/Arrays/asList([Ljava/lang/Object;)Ljava/util/List;
    invokestatic java/lang/String/join(Ljava/lang/CharSequence;Ljava/lang/Iterable;)Ljava/lang/String;
    ldc "UTF-8"
    invokevirtual java/lang/String/getBytes(Ljava/lang/String;)[B
    invokespecial java/io/ByteArrayInputStream/<init>([B)V
    putstatic CLASS/in Ljava/io/InputStream;
done:
    return
.end method

; A failed write ends the program with status 1, or quietly if the reader of a pipe has left.
; Java tells the two apart only by the system's message.
.method public uncaughtException(Ljava/lang/Thread;Ljava/lang/Throwable;)V
    .limit stack 10
    .limit locals 3
    aload_2
    invokevirtual java/lang/Object/getClass()Ljava/lang/Class;
    invokevirtual java/lang/Class/getName()Ljava/lang/String;
    ldc "java.io.IOException"
    invokevirtual java/lang/String/equals(Ljava/lang/Object;)Z
    ifeq other
    aload_2
    invokevirtual java/lang/Throwable/toString()Ljava/lang/String;
    ldc "(?is).*pipe.*"
    invokevirtual java/lang/String/matches(Ljava/lang/String;)Z
    ifeq failed
    iconst_0
    invokestatic java/lang/System/exit(I)V
failed:
    getstatic java/lang/System/err Ljava/io/PrintStream;
    ldc CANNOT_WRITE
    invokestatic CLASS/bytes(Ljava/lang/String;)[B
    invokevirtual java/io/OutputStream/write([B)V
    getstatic java/lang/System/err Ljava/io/PrintStream;
    aload_2
    invokevirtual java/lang/Throwable/getMessage()Ljava/lang/String;
    invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V
    iconst_1
    invokestatic java/lang/System/exit(I)V
other:
    getstatic java/lang/System/err Ljava/io/PrintStream;
    aload_2
    invokevirtual java/io/PrintStream/println(Ljava/lang/Object;)V
    iconst_3
    invokestatic java/lang/System/exit(I)V
    return
.end method

; (size of memory): the program runs in a thread of its own, whose stack is deep enough
.method static start(I)V
    .limit stack 10
    .limit locals 1
    iload_0
    invokestatic java/nio/ByteBuffer/allocate(I)Ljava/nio/ByteBuffer;
    putstatic CLASS/memory Ljava/nio/ByteBuffer;
    new java/io/BufferedOutputStream
    dup
    new java/io/FileOutputStream
    dup
    getstatic java/io/FileDescriptor/out Ljava/io/FileDescriptor;
    invokespecial java/io/FileOutputStream/<init>(Ljava/io/FileDescriptor;)V
    invokespecial java/io/BufferedOutputStream/<init>(Ljava/io/OutputStream;)V
    putstatic CLASS/out Ljava/io/BufferedOutputStream;
    ; Its uncaughtException hears of what ends the program's thread.
    new CLASS
    dup
    invokespecial CLASS/<init>()V
    invokestatic java/lang/Thread/setDefaultUncaughtExceptionHandler(Ljava/lang/Thread$UncaughtExceptionHandler;)V
    new java/lang/Thread
    dup
    aconst_null
    new CLASS
    dup
    invokespecial CLASS/<init>()V
    ldc "program"
    ldc 268435456
    i2l
    invokespecial java/lang/Thread/<init>(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;Ljava/lang/String;J)V
    invokevirtual java/lang/Thread/start()V
    return
.end method
