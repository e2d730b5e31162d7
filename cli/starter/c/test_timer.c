#undef NDEBUG
#include <assert.h>

#include "timer.h"

static uint32_t now_ms;

/* Returns how many bytes were sent. */
static size_t run_for(uint32_t milliseconds) {
    size_t sent = 0;
    for (uint32_t end = now_ms + milliseconds; now_ms < end; now_ms++) {
        uint8_t buffer[64];
        sent += timer_poll(now_ms, buffer, sizeof buffer);
    }
    return sent;
}

static int32_t seconds(void) {
    int32_t shown = -1;
    dwin_ui_number(DWIN_UI_VALUE_SECONDS, 0, &shown);
    return shown;
}

int main(void) {
    timer_start(now_ms);
    assert(run_for(500) > 0);
    assert(run_for(1000) <= 22);
    assert(seconds() == 1);

    dwin_ui_focus(DWIN_UI_CONTROL_RESTART);
    dwin_ui_press();
    run_for(500);
    assert(seconds() == 0);
    return 0;
}
