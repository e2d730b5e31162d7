// Calls the library of checks.ron rightly and wrongly, from C++.
#undef NDEBUG
#include <cassert>
#include <cmath>
#include <cstring>
#include <initializer_list>
#include <string>

#include "dwin_ui.h"

namespace {

constexpr int32_t SIZE = DWIN_UI_VALUE_GRU00F6U00DFE;

std::string drain(int32_t (*poll)(uint32_t, uint8_t *, size_t) = dwin_ui_poll) {
    static uint32_t now_ms;
    std::string sent;
    for (int round = 0; round < 500; round++) {
        uint8_t buffer[32];
        int32_t count = poll(now_ms++, buffer, sizeof buffer);
        assert(count >= 0);
        sent.append(buffer, buffer + count);
    }
    return sent;
}

bool is_next(int32_t kind, int32_t id, uint32_t row = 0) {
    dwin_ui_event event;
    return dwin_ui_next_event(&event) == 1 && event.kind == kind && event.id == id && event.row == row;
}

void wrong_ids_and_kinds_are_refused() {
    for (int32_t id : {0, -1, INT32_MIN, INT32_MAX, DWIN_UI_PAGE_HOME - 1, +DWIN_UI_ACTION_START}) {
        assert(dwin_ui_set_flag(id, true) == DWIN_UI_ERROR_ID);
        assert(dwin_ui_set_float(id, 1) == DWIN_UI_ERROR_ID);
        assert(dwin_ui_flag(id) == DWIN_UI_ERROR_ID);
        assert(dwin_ui_show(id) == DWIN_UI_ERROR_ID);
        assert(dwin_ui_focus(id) == DWIN_UI_ERROR_ID);
    }
    assert(dwin_ui_set_number(DWIN_UI_VALUE_NOTE, 1, 0) == DWIN_UI_ERROR_KIND);
    assert(dwin_ui_set_row_count(DWIN_UI_VALUE_FAN, 1) == DWIN_UI_ERROR_KIND);
    assert(dwin_ui_choice(DWIN_UI_VALUE_FAN) == DWIN_UI_ERROR_KIND);
    assert(dwin_ui_touch(10, 10, true) == DWIN_UI_ERROR_KIND);
    assert(dwin_ui_set_number(DWIN_UI_VALUE_Z_OFFSET, 51, 1) == DWIN_UI_ERROR_RANGE);
    for (int32_t option : {-1, 2, 0x10000}) {
        assert(dwin_ui_set_choice(SIZE, option) == DWIN_UI_ERROR_RANGE);
    }
    assert(dwin_ui_focus(DWIN_UI_CONTROL_FILES) == DWIN_UI_ERROR_NO_CONTROL);
    assert(drain().empty());
}

void bad_pointers_texts_and_buffers_are_refused() {
    uint8_t bytes[2];
    char text[2];
    for (int32_t status : {dwin_ui_set_text(DWIN_UI_VALUE_NOTE, nullptr), dwin_ui_poll(0, nullptr, 9),
                           dwin_ui_poll_linked(0, nullptr, 9), dwin_ui_receive(nullptr, 9), dwin_ui_next_event(nullptr),
                           dwin_ui_number(DWIN_UI_VALUE_ROOM, 0, nullptr), dwin_ui_text(DWIN_UI_VALUE_NOTE, nullptr, 9),
                           dwin_ui_save(nullptr, 99), dwin_ui_restore(nullptr, 9),
                           dwin_ui_cursor(DWIN_UI_VALUE_FILES, nullptr),
                           dwin_ui_fill_rows(DWIN_UI_VALUE_FILES, nullptr, nullptr)}) {
        assert(status == DWIN_UI_ERROR_NULL);
    }
    assert(dwin_ui_set_text(DWIN_UI_VALUE_NOTE, "caf\xE9") == DWIN_UI_ERROR_UTF8);
    assert(dwin_ui_poll(0, bytes, 0) == DWIN_UI_ERROR_SHORT_BUFFER);
    assert(dwin_ui_save(bytes, sizeof bytes) == DWIN_UI_ERROR_SHORT_BUFFER);
    assert(dwin_ui_text(DWIN_UI_VALUE_NOTE, text, sizeof text) == DWIN_UI_ERROR_SHORT_BUFFER);
    assert(drain().empty());
}

void values_go_in_and_come_out() {
    int32_t units;
    char text[16];
    uint8_t saved[DWIN_UI_SAVED_LEN];
    assert(dwin_ui_set_number(DWIN_UI_VALUE_ROOM, 1, 255) == DWIN_UI_OK);
    assert(dwin_ui_set_float(DWIN_UI_VALUE_ROOM, NAN) == DWIN_UI_OK);
    assert(dwin_ui_number(DWIN_UI_VALUE_ROOM, 0, &units) == DWIN_UI_ERROR_MISSING);
    assert(dwin_ui_set_choice(SIZE, DWIN_UI_OPTION_GRU00F6U00DFE_ERROR) == DWIN_UI_OK && dwin_ui_choice(SIZE) == 1);
    assert(dwin_ui_set_text(DWIN_UI_VALUE_NOTE, "far too long for it") == DWIN_UI_SHORTENED);
    assert(dwin_ui_set_text(DWIN_UI_VALUE_NOTE, "Bye") == DWIN_UI_OK);
    assert(dwin_ui_text(DWIN_UI_VALUE_NOTE, text, 4) == 3 && std::strcmp(text, "Bye") == 0);

    assert(dwin_ui_set_float(DWIN_UI_VALUE_Z_OFFSET, -1.25) == DWIN_UI_OK);
    int32_t length = dwin_ui_save(saved, sizeof saved);
    assert(dwin_ui_init() == DWIN_UI_OK && dwin_ui_restore(saved, static_cast<size_t>(length)) == 1);
    assert(dwin_ui_number(DWIN_UI_VALUE_Z_OFFSET, 2, &units) == DWIN_UI_OK && units == -130);
    assert(dwin_ui_number(DWIN_UI_VALUE_Z_OFFSET, 255, &units) == DWIN_UI_ERROR_RANGE);
}

void events_wait_until_there_are_too_many() {
    for (int press = 0; press < 8; press++) {
        assert(dwin_ui_press() == (press < 7 ? DWIN_UI_OK : DWIN_UI_ERROR_EVENTS_LOST));
    }
    for (int press = 0; press < 8; press++) {
        assert(is_next(DWIN_UI_EVENT_ACTION, DWIN_UI_ACTION_START) == (press < 7));
    }
    const bool levels[][2] = {{true, true}, {true, false}, {false, false}, {false, true}, {true, true}};
    for (const auto &level : levels) {
        assert(dwin_ui_sample_knob(0, level[0], level[1], false) == DWIN_UI_OK);
    }
    dwin_ui_press();
    assert(is_next(DWIN_UI_EVENT_CHANGED, DWIN_UI_VALUE_FAN) && dwin_ui_flag(DWIN_UI_VALUE_FAN) == 1);
}

const char *row_text(uint32_t row, void *) {
    assert(dwin_ui_press() == DWIN_UI_ERROR_BUSY && dwin_ui_init() == DWIN_UI_ERROR_BUSY);
    return row == 2 ? nullptr : "gear.gcode";
}

void a_list_asks_for_its_rows() {
    assert(dwin_ui_show(DWIN_UI_PAGE_FILES) == DWIN_UI_OK && dwin_ui_page() == DWIN_UI_PAGE_FILES);
    assert(dwin_ui_set_row_count(DWIN_UI_VALUE_FILES, 3) == DWIN_UI_OK);
    assert(dwin_ui_fill_rows(DWIN_UI_VALUE_FILES, row_text, nullptr) == DWIN_UI_ERROR_NULL);
    assert(drain().find("gear.gcode") != std::string::npos);
    assert(dwin_ui_set_cursor(DWIN_UI_VALUE_FILES, 3) == DWIN_UI_ERROR_RANGE);
    assert(dwin_ui_set_cursor(DWIN_UI_VALUE_FILES, 1) == DWIN_UI_OK);
    dwin_ui_press();
    assert(is_next(DWIN_UI_EVENT_SELECTED, DWIN_UI_VALUE_FILES, 1));
}

void the_link_waits_for_the_panel() {
    const uint8_t greeting[] = {0xAA, 0x00, 'O', 'K', 0xCC, 0x33, 0xC3, 0x3C};
    std::string sent;
    assert(drain(dwin_ui_poll_linked).find("Start") == std::string::npos && dwin_ui_is_up() == 0);
    for (uint32_t now_ms = 9000; now_ms < 9500; now_ms++) {
        uint8_t buffer[32];
        assert(dwin_ui_receive(greeting, sizeof greeting) == DWIN_UI_OK);
        sent.append(buffer, buffer + dwin_ui_poll_linked(now_ms, buffer, sizeof buffer));
    }
    assert(dwin_ui_is_up() == 1 && sent.find("Start") != std::string::npos);
}

} // namespace

int main() {
    assert(dwin_ui_press() == DWIN_UI_ERROR_NOT_STARTED);
    for (auto check : {wrong_ids_and_kinds_are_refused, bad_pointers_texts_and_buffers_are_refused,
                       values_go_in_and_come_out, events_wait_until_there_are_too_many, a_list_asks_for_its_rows}) {
        assert(dwin_ui_init() == DWIN_UI_OK && !drain().empty());
        check();
    }
    dwin_ui_init();
    the_link_waits_for_the_panel();
}
