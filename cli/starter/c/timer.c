#include "timer.h"

static uint32_t started_ms;

void timer_start(uint32_t now_ms) {
    started_ms = now_ms;
    dwin_ui_init();
}

size_t timer_poll(uint32_t now_ms, uint8_t *buffer, size_t capacity) {
    dwin_ui_event event;
    while (dwin_ui_next_event(&event) == 1) {
        if (event.kind == DWIN_UI_EVENT_ACTION && event.id == DWIN_UI_ACTION_RESTART) {
            started_ms = now_ms;
        }
    }
    dwin_ui_set_number(DWIN_UI_VALUE_SECONDS, (int32_t)((now_ms - started_ms) / 1000), 0);
    int32_t count = dwin_ui_poll(now_ms, buffer, capacity);
    return count < 0 ? 0 : (size_t)count;
}
