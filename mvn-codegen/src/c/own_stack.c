/* The program runs in a thread with a stack of its own, since the first may have only 1 MiB.
   Where threads would need a flag to link, it runs on that one, and recurses less deeply. */
#define STACK_BYTES (64u << 20)
#if defined _WIN32
#include <process.h>
__declspec(dllimport) void __stdcall Sleep(unsigned long);
static void start(void *unused) {
    (void)unused;
    PROGRAM();
}
static void run_on_own_stack(void) {
    if (_beginthread(start, STACK_BYTES, NULL) != (uintptr_t)-1)
        Sleep(0xFFFFFFFF);
}
#elif defined __APPLE__ || (defined __linux__ && !(__GLIBC__ == 2 && __GLIBC_MINOR__ < 34))
#include <pthread.h>
static void *start(void *unused) {
    PROGRAM();
    return unused;
}
static void run_on_own_stack(void) {
    pthread_attr_t settings;
    pthread_t thread;
    if (pthread_attr_init(&settings) == 0 && pthread_attr_setstacksize(&settings, STACK_BYTES) == 0
        && pthread_create(&thread, &settings, start, NULL) == 0)
        pthread_join(thread, NULL);
}
#else
static void run_on_own_stack(void) {}
#endif
