/* Stands in for the board of docs/c.md, and runs that page's code until the user has pressed Boost. */
#include <stdlib.h>

#include "dwin_ui.h"

void setup(void);
void loop(void);

static uint32_t now_ms;
static size_t bytes_sent;
static const uint8_t greeting[] = {0xAA, 0x00, 'O', 'K', 0xCC, 0x33, 0xC3, 0x3C};
static size_t unread;

uint32_t millis(void) {
    return now_ms;
}

size_t uart_room(void) {
    return 16;
}

void uart_write(const uint8_t *bytes, size_t count) {
    bytes_sent += count;
    if (count > 1 && bytes[0] == 0xAA && bytes[1] == 0x00) {
        unread = sizeof greeting;
    }
}

bool uart_read(uint8_t *byte) {
    if (unread == 0) {
        return false;
    }
    *byte = greeting[sizeof greeting - unread];
    unread--;
    return true;
}

bool pin_is_high(int pin) {
    bool is_button = pin == 2;
    return !(is_button && now_ms > 1000 && now_ms < 1100);
}

int32_t sensor_tenths(void) {
    return 215;
}

void boost(void) {
    exit(bytes_sent > 1000 ? 0 : 1);
}

int main(void) {
    setup();
    dwin_ui_focus(DWIN_UI_CONTROL_BOOST);
    for (; now_ms < 2000; now_ms++) {
        loop();
    }
    return 1;
}
