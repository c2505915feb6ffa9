/* What the terminal is, and what it can do. */
#include "host/host.h"

#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

enum { PATIENCE_MS = 500 };

/* terminal(descriptor) -> boolean */
static int terminal(lua_State *L) {
    lua_pushboolean(L, isatty((int)tw_get_integer(L, 1, 0, 2)));
    return 1;
}

/* terminal_size() -> columns, rows, and width and height in pixels; 0 is unknown */
static int terminal_size(lua_State *L) {
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    lua_pushinteger(L, size.ws_col);
    lua_pushinteger(L, size.ws_row);
    lua_pushinteger(L, size.ws_xpixel);
    lua_pushinteger(L, size.ws_ypixel);
    return 4;
}

/* ask_terminal(question, the answer's last character) -> as much of the answer as came in time */
static int ask_terminal(lua_State *L) {
    const char *question = tw_get_text(L, 1), last = tw_get_text(L, 2)[0];
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    struct termios before, raw;
    char answer[256];
    size_t length = 0;
    /* What the user has typed ahead would be taken for the answer. */
    if (isatty(STDOUT_FILENO) && tcgetattr(STDIN_FILENO, &before) == 0 && poll(&input, 1, 0) == 0) {
        raw = before;
        raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
        tcsetattr(STDIN_FILENO, TCSANOW, &raw);
        fputs(question, stdout);
        fflush(stdout);
        while (length < sizeof answer && poll(&input, 1, PATIENCE_MS) > 0 &&
               read(STDIN_FILENO, answer + length, 1) == 1 && answer[length++] != last) {
        }
        tcsetattr(STDIN_FILENO, TCSANOW, &before);
    }
    lua_pushlstring(L, answer, length);
    return 1;
}

void tw_add_terminal_functions(lua_State *L) {
    static const luaL_Reg functions[] = {{"terminal", terminal},
                                         {"terminal_size", terminal_size},
                                         {"ask_terminal", ask_terminal},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
