/* The worker processes of a batch: copies of this program, each at the end of a socket. */
#include "host/host.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WORKERS_END = 3, MOST_SOCKETS = 256 };

/* program() -> the path of the running program */
static int program(lua_State *L) {
    char path[PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", path, sizeof path);
    lua_pushlstring(L, path, length > 0 ? (size_t)length : 0);
    return 1;
}

/* start_worker() -> its process id, a socket */
static int start_worker(lua_State *L) {
    /* Under another host, such as lua5.4, the workers are the program that is on the PATH. */
    const char *path = tw_is_program() ? "/proc/self/exe" : "tilewright";
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return luaL_error(L, "cannot start a worker: %s", strerror(errno));
    pid_t pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        dup2(ends[1], WORKERS_END);
        fcntl(WORKERS_END, F_SETFD, 0);
        execlp(path, "tilewright", "--worker", (char *)NULL);
        _exit(127);
    }
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return luaL_error(L, "cannot start a worker: %s", strerror(errno));
    }
    lua_pushinteger(L, pid);
    lua_pushinteger(L, ends[0]);
    return 2;
}

/* end_worker(process id, socket) -> how it ended */
static int end_worker(lua_State *L) {
    pid_t pid = (pid_t)tw_get_integer(L, 1, 1, INT_MAX);
    int status = 0;
    close((int)tw_get_integer(L, 2, WORKERS_END, INT_MAX));
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFSIGNALED(status))
        lua_pushstring(L, strsignal(WTERMSIG(status)));
    else
        lua_pushfstring(L, "status %d", WEXITSTATUS(status));
    return 1;
}

static bool transfer(int socket, char *bytes, size_t length, bool sending) {
    while (length > 0) {
        ssize_t done =
            sending ? send(socket, bytes, length, MSG_NOSIGNAL) : recv(socket, bytes, length, 0);
        if (done < 0 && errno == EINTR)
            continue;
        if (done <= 0)
            return false;
        bytes += done;
        length -= (size_t)done;
    }
    return true;
}

/* send(socket, message). That the other end has gone shows at the next receive. */
static int send_message(lua_State *L) {
    int socket = (int)tw_get_integer(L, 1, WORKERS_END, INT_MAX);
    size_t length;
    const char *bytes = luaL_checklstring(L, 2, &length);
    if (transfer(socket, (char *)&length, sizeof length, true))
        transfer(socket, (char *)bytes, length, true);
    return 0;
}

/* receive(sockets, seconds) -> a socket and its message, a socket that has ended, or nothing */
static int receive_message(lua_State *L) {
    struct pollfd sockets[MOST_SOCKETS];
    int32_t count = tw_get_length(L, 1);
    TW_EXPECT(L, count <= MOST_SOCKETS, "at most 256 sockets");
    for (int32_t i = 0; i < count; i++, lua_pop(L, 1)) {
        lua_rawgeti(L, 1, i + 1);
        sockets[i] = (struct pollfd){(int)tw_get_integer(L, -1, WORKERS_END, INT_MAX), POLLIN, 0};
    }
    poll(sockets, (nfds_t)count, (int)(1000 * tw_min(tw_get_distance(L, 2), 1e6)));
    for (int32_t i = 0; i < count; i++) {
        size_t length = 0;
        luaL_Buffer buffer;
        if (!sockets[i].revents)
            continue;
        lua_pushinteger(L, sockets[i].fd);
        if (!transfer(sockets[i].fd, (char *)&length, sizeof length, false))
            return 1;
        bool whole = transfer(sockets[i].fd, luaL_buffinitsize(L, &buffer, length), length, false);
        luaL_pushresultsize(&buffer, whole ? length : 0);
        lua_pop(L, !whole);
        return 1 + whole;
    }
    return 0;
}

void tw_add_worker_functions(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"program", program},   {"start_worker", start_worker}, {"end_worker", end_worker},
        {"send", send_message}, {"receive", receive_message},   {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
