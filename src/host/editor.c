/* Line editing for the REPL, by libedit. */
#include "host/host.h"

#include <histedit.h>
#include <limits.h>
#include <locale.h>
#include <string.h>

enum { HISTORY_LINES = 1000 };

static EditLine *editor; /* never ended, since el_end leaks what EL_ADDFN took */
static History *past;
static char prompt[32], history_path[PATH_MAX];
static lua_State *reading; /* whose second argument completes, during read_line */

/* Only libedit gets the user's locale, to decode what is typed: in Lua it would change which bytes
 * are letters. Returns the locale to go back to. */
static locale_t use_terminal_locale(void) {
    static locale_t terminal;
    if (!terminal)
        terminal = newlocale(LC_CTYPE_MASK, "", (locale_t)0);
    return uselocale(terminal); /* which changes nothing if there is no such locale */
}

static char *get_prompt(EditLine *unused) {
    (void)unused;
    return prompt;
}

/* The completer takes the line up to the cursor, and gives what to add and what to list. */
static unsigned char complete(EditLine *line, int key) {
    (void)key;
    const LineInfo *info = el_line(line);
    size_t length = (size_t)(info->cursor - info->buffer);
    if (length == 0 || strspn(info->buffer, " ") >= length)
        return el_insertstr(line, "  ") == 0 ? CC_REFRESH : CC_ERROR;
    lua_settop(reading, 2);
    lua_pushvalue(reading, 2);
    lua_pushlstring(reading, info->buffer, length);
    locale_t terminal = uselocale(LC_GLOBAL_LOCALE);
    int status = lua_pcall(reading, 1, 2, 0);
    uselocale(terminal);
    if (status != LUA_OK)
        return CC_ERROR;
    const char *addition = lua_tostring(reading, -2), *listing = lua_tostring(reading, -1);
    if (listing)
        printf("\n%s\n", listing);
    return listing                                         ? CC_REDISPLAY
           : addition && el_insertstr(line, addition) == 0 ? CC_REFRESH
                                                           : CC_ERROR;
}

static void open_editor(void) {
    HistEvent event;
    past = past ? past : history_init();
    editor = past ? el_init("tilewright", stdin, stdout, stderr) : NULL;
    if (!editor)
        return;
    history(past, &event, H_SETSIZE, HISTORY_LINES);
    history(past, &event, H_SETUNIQUE, 1);
    history(past, &event, H_LOAD, history_path);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_PROMPT, get_prompt);
    el_set(editor, EL_HIST, history, past);
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_ADDFN, "complete", "Completes a word", complete);
    el_set(editor, EL_BIND, "^I", "complete", NULL);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_source(editor, NULL);
}

/* read_line(prompt, completer) -> the line with its end, or nil after Ctrl-D or Ctrl-C */
static int read_line(lua_State *L) {
    snprintf(prompt, sizeof prompt, "%s", tw_get_text(L, 1));
    locale_t before = use_terminal_locale();
    if (!editor)
        open_editor();
    int length = 0;
    reading = L;
    const char *text = editor ? el_gets(editor, &length) : NULL;
    uselocale(before);
    TW_EXPECT(L, editor != NULL, "a terminal that libedit can use");
    if (!text || length <= 0)
        return 0;
    lua_pushstring(L, text);
    return 1;
}

/* remember(code): adds it to the history, once the editor is in use */
static int remember(lua_State *L) {
    const char *code = tw_get_text(L, 1);
    HistEvent event;
    if (editor) {
        locale_t before = use_terminal_locale();
        history(past, &event, H_ENTER, code);
        history(past, &event, H_SAVE, history_path);
        uselocale(before);
    }
    return 0;
}

/* keep_history([path]) */
static int keep_history(lua_State *L) {
    snprintf(history_path, sizeof history_path, "%s",
             lua_isnoneornil(L, 1) ? "" : tw_get_text(L, 1));
    return 0;
}

void tw_add_editor_functions(lua_State *L) {
    static const luaL_Reg functions[] = {{"read_line", read_line},
                                         {"remember", remember},
                                         {"keep_history", keep_history},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
