/* The progress line. A thread redraws it, since the main one is busy in a single long call. */
#include "host/host.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR = 24, TICK_NS = 100000000, SECOND_NS = 1000000000 };

static struct {
    pthread_mutex_t lock;
    pthread_cond_t wake;
    pthread_t thread;
    bool running, shown;
    const TwControl *control;
    char label[48];           /* empty while nothing is going on */
    double done, span, since; /* the running job covers `span` of the work, from `done` */
} line = {.lock = PTHREAD_MUTEX_INITIALIZER, .wake = PTHREAD_COND_INITIALIZER};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / SECOND_NS;
}

static void erase(void) {
    if (line.shown)
        fputs("\r\033[K", stderr);
    line.shown = false;
}

static void draw(void) {
    double job = (double)atomic_load(&line.control->progress) / TW_PROGRESS_DONE;
    double done = tw_min(tw_max(line.done + line.span * job, 0), 1);
    int full = (int)(done * BAR);
    fprintf(stderr, "\r%s [%.*s%*s] %3d%%\033[K", line.label, full, "########################",
            BAR - full, "", (int)(done * 100));
    line.shown = true;
}

static void *tick(void *unused) {
    pthread_mutex_lock(&line.lock);
    while (line.running) {
        if (line.label[0] && now() - line.since >= 1)
            draw();
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + TICK_NS) / SECOND_NS;
        until.tv_nsec = (until.tv_nsec + TICK_NS) % SECOND_NS;
        pthread_cond_timedwait(&line.wake, &line.lock, &until);
    }
    pthread_mutex_unlock(&line.lock);
    return unused;
}

/* The thread takes no signals, so that the main one can hold them back. */
static void start(void) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    line.running = pthread_create(&line.thread, NULL, tick, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void tw_stop_progress(void) {
    pthread_mutex_lock(&line.lock);
    bool running = line.running;
    line.running = false;
    erase();
    pthread_cond_signal(&line.wake);
    pthread_mutex_unlock(&line.lock);
    if (running)
        pthread_join(line.thread, NULL);
}

/* progress(label, done, span, since): shows the line from a second after `since`.
 * progress(): erases it. */
static int progress(lua_State *L) {
    bool on = !lua_isnoneornil(L, 1);
    const char *label = on ? tw_get_text(L, 1) : "";
    double done = on ? tw_get_number(L, 2) : 0, span = on ? tw_get_number(L, 3) : 0;
    double since = on ? tw_get_number(L, 4) : 0;
    pthread_mutex_lock(&line.lock);
    snprintf(line.label, sizeof line.label, "%s", label);
    line.control = &tw_runtime(L)->control;
    line.done = done;
    line.span = span;
    line.since = since;
    atomic_store(&tw_runtime(L)->control.progress, 0);
    if (!on)
        erase();
    else if (!line.running && isatty(STDERR_FILENO))
        start();
    pthread_mutex_unlock(&line.lock);
    return 0;
}

/* clock() -> seconds, as on a wall clock */
static int wall_clock(lua_State *L) {
    lua_pushnumber(L, now());
    return 1;
}

void tw_add_progress_functions(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"progress", progress}, {"clock", wall_clock}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
