/* Plays thermostat.script, and sends each update to the board's UART. */
#include "board.h"
#include "dwin_ui.h"

static uint32_t now_ms;

/* Takes the status of a change, and sends it. */
static void draw(int32_t status) {
    if (status < 0) {
        board_exit(1);
    }
    while (dwin_ui_is_busy() == 1) {
        uint8_t buffer[64];
        int32_t count = dwin_ui_poll(now_ms++, buffer, sizeof buffer);
        for (int32_t index = 0; index < count; index++) {
            board_send(buffer[index]);
        }
    }
}

static bool has_changed(int32_t value) {
    dwin_ui_event event;
    while (dwin_ui_next_event(&event) == 1) {
        if (event.kind == DWIN_UI_EVENT_CHANGED && event.id == value) {
            return true;
        }
    }
    return false;
}

int main(void) {
    draw(dwin_ui_init());
    draw(dwin_ui_set_number(DWIN_UI_VALUE_TEMPERATURE, 205, 1));
    draw(dwin_ui_set_choice(DWIN_UI_VALUE_MODE, DWIN_UI_OPTION_MODE_COOL));
    draw(dwin_ui_press());
    draw(dwin_ui_turn(3));
    draw(dwin_ui_press());
    draw(dwin_ui_show(DWIN_UI_PAGE_SETTINGS));
    draw(dwin_ui_turn(1));
    draw(dwin_ui_back());
    board_exit(has_changed(DWIN_UI_VALUE_TARGET) ? 0 : 1);
}
