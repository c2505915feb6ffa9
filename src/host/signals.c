/* Ctrl-C. A recipe just ends, which is safe because a file being written holds signals back. The
 * REPL catches it instead, and the running call is cancelled. */
#include "host/host.h"

#include <geos_c.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static lua_State *state;
static TwControl *control;
static atomic_bool catching;

/* Raises again and again until the REPL's own code runs, so that no pcall can swallow it. */
static void raise_interruption(lua_State *L, lua_Debug *where) {
    lua_getinfo(L, "S", where);
    if (strcmp(where->source, "=lua/tilewright/app/repl/init.lua") == 0)
        return;
    lua_pushliteral(L, "interrupted");
    lua_error(L);
}

static void on_interrupt(int number) {
    /* A second Ctrl-C ends the process even then: a loop in a coroutine never meets the hook. */
    if (catching && !atomic_exchange(&control->cancel, 1)) {
        GEOS_interruptRequest();
        lua_sethook(state, raise_interruption, LUA_MASKCOUNT, 1);
        return;
    }
    static const char erase[] = "\r\033[K";
    if (isatty(STDERR_FILENO))
        (void)!write(STDERR_FILENO, erase, sizeof erase - 1);
    signal(number, SIG_DFL);
    raise(number);
}

void tw_watch_signals(lua_State *L) {
    state = L;
    control = &tw_runtime(L)->control;
    struct sigaction action = {.sa_handler = on_interrupt};
    sigaction(SIGINT, &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* a file over the size limit is then an error that we can report */
}

bool tw_is_program(void) {
    return state != NULL;
}

/* catch_interrupts() -> whether there was one since the last call. Clears it. */
static int catch_interrupts(lua_State *L) {
    TW_EXPECT(L, tw_is_program(), "the tilewright program");
    catching = true;
    lua_sethook(state, NULL, 0, 0);
    GEOS_interruptCancel();
    lua_pushboolean(L, atomic_exchange(&tw_runtime(L)->control.cancel, 0));
    return 1;
}

void tw_add_signal_functions(lua_State *L) {
    lua_pushcfunction(L, catch_interrupts);
    lua_setfield(L, -2, "catch_interrupts");
}
