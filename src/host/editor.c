/* Line editing for the REPL, by libedit. */
#include "host/host.h"

#include <histedit.h>

enum { HISTORY_LINES = 1000 };

static EditLine *editor;
static History *past;
static char prompt[32];

static char *get_prompt(EditLine *unused) {
    (void)unused;
    return prompt;
}

static void open_editor(lua_State *L) {
    HistEvent event;
    past = past ? past : history_init();
    editor = past ? el_init("tilewright", stdin, stdout, stderr) : NULL;
    TW_EXPECT(L, editor != NULL, "a terminal that libedit can use");
    history(past, &event, H_SETSIZE, HISTORY_LINES);
    history(past, &event, H_SETUNIQUE, 1);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_PROMPT, get_prompt);
    el_set(editor, EL_HIST, history, past);
    el_set(editor, EL_SIGNAL, 1);
    el_source(editor, NULL);
}

void tw_close_editor(void) {
    if (editor)
        el_end(editor);
    if (past)
        history_end(past);
}

/* read_line(prompt) -> the line with its end, or nil after Ctrl-D or Ctrl-C */
static int read_line(lua_State *L) {
    snprintf(prompt, sizeof prompt, "%s", tw_get_text(L, 1));
    if (!editor)
        open_editor(L);
    int length;
    const char *text = el_gets(editor, &length);
    if (!text || length <= 0)
        return 0;
    HistEvent event;
    if (text[0] != '\n')
        history(past, &event, H_ENTER, text);
    lua_pushstring(L, text);
    return 1;
}

void tw_add_editor_functions(lua_State *L) {
    lua_pushcfunction(L, read_line);
    lua_setfield(L, -2, "read_line");
}
