/* One screen for a DWIN serial panel. `dwin-ui export-c` writes this file, so change the document and export it again.
 *
 * No function waits or allocates. Each returns a negative error code if it fails, and has then changed nothing unless
 * it says so. Call them from one task. A call that interrupts another returns DWIN_UI_ERROR_BUSY.
 */
#ifndef DWIN_UI_H
#define DWIN_UI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The document's own names. */

enum {
    DWIN_UI_OK = 0,
    DWIN_UI_SHORTENED = 1,            /* A text was stored without its end. */
    DWIN_UI_ERROR_NOT_STARTED = -1,   /* dwin_ui_init has not been called. */
    DWIN_UI_ERROR_BUSY = -2,          /* Another call has not returned yet. */
    DWIN_UI_ERROR_NULL = -3,          /* A pointer is null. */
    DWIN_UI_ERROR_ID = -4,            /* The id is not one of the values, pages or controls that the function takes. */
    DWIN_UI_ERROR_KIND = -5,          /* The value is of another kind, or the panel has no touch screen. */
    DWIN_UI_ERROR_RANGE = -6,         /* The value cannot hold that number, option or row. */
    DWIN_UI_ERROR_UTF8 = -7,          /* A text is not UTF-8. */
    DWIN_UI_ERROR_SHORT_BUFFER = -8,  /* The buffer is too short. */
    DWIN_UI_ERROR_MISSING = -9,       /* The reading is missing, or the series or the list is empty. */
    DWIN_UI_ERROR_EVENTS_LOST = -10,  /* The input was acted on, but 7 events were waiting and its own are lost. */
    DWIN_UI_ERROR_NO_CONTROL = -11    /* No such control is enabled and on the page that is shown. */
};

enum {
    DWIN_UI_EVENT_ACTION = 1, /* A control emitted the action `id`. */
    DWIN_UI_EVENT_CHANGED,    /* The user changed the value `id`. */
    DWIN_UI_EVENT_PAGE,       /* The page `id` is shown now. */
    DWIN_UI_EVENT_SELECTED,   /* The user pressed on `row` of the list `id`. */
    DWIN_UI_EVENT_CANCELLED,  /* The edit of the value `id` has ended, because its control went away. */
    DWIN_UI_EVENT_WOKE        /* Input came while the backlight was off, and only turned it on. */
};

typedef struct dwin_ui_event {
    int32_t kind;
    int32_t id;
    uint32_t row;
} dwin_ui_event;

/* Starts, or starts again, on the first page with the document's own values. */
int32_t dwin_ui_init(void);

/* Sets a number or a reading, or adds a sample to a series. 20.5 is 205 units with 1 decimal. */
int32_t dwin_ui_set_number(int32_t value, int32_t units, uint8_t decimals);
/* The same, but it links floating-point code. NaN is a missing reading. */
int32_t dwin_ui_set_float(int32_t value, double number);
int32_t dwin_ui_set_missing(int32_t value);
int32_t dwin_ui_set_flag(int32_t value, bool is_on);
int32_t dwin_ui_set_choice(int32_t value, int32_t option);
/* The text is UTF-8 and ends with a NUL. It is copied. */
int32_t dwin_ui_set_text(int32_t value, const char *text);

/* Writes a number, rounded to so many decimals. */
int32_t dwin_ui_number(int32_t value, uint8_t decimals, int32_t *units);
/* Returns 1 or 0. */
int32_t dwin_ui_flag(int32_t value);
/* Returns the option. */
int32_t dwin_ui_choice(int32_t value);
/* Writes a text and a NUL, and returns the text's length. */
int32_t dwin_ui_text(int32_t value, char *buffer, size_t capacity);

/* Writes the values that have `persist: true`, and returns their length. DWIN_UI_SAVED_LEN is always enough. */
int32_t dwin_ui_save(uint8_t *buffer, size_t capacity);
/* Takes any bytes, and returns how many values it found whole in them. */
int32_t dwin_ui_restore(const uint8_t *saved, size_t length);

/* Says how many rows a list has, and forgets those that were supplied. */
int32_t dwin_ui_set_row_count(int32_t list, uint32_t count);
/* Call it before each poll. It asks `row_text` for each row that has come into view, with tabs between columns. A text
 * is copied before the next is asked for. One that is null or not UTF-8 leaves its row empty, and is an error. */
int32_t dwin_ui_fill_rows(int32_t list, const char *(*row_text)(uint32_t row, void *context), void *context);
int32_t dwin_ui_cursor(int32_t list, uint32_t *row);
int32_t dwin_ui_set_cursor(int32_t list, uint32_t row);

int32_t dwin_ui_show(int32_t page);
/* Returns the page that is shown. */
int32_t dwin_ui_page(void);
int32_t dwin_ui_focus(int32_t control);

/* Turns the knob, clockwise if `detents` is positive. */
int32_t dwin_ui_turn(int32_t detents);
int32_t dwin_ui_press(void);
/* Cancels an edit or goes back, as a long press does. */
int32_t dwin_ui_back(void);
/* Decodes a knob's pins into those. Call it about once a millisecond. If it turns the wrong way, swap `a` and `b`. */
int32_t dwin_ui_sample_knob(uint32_t now_ms, bool a, bool b, bool is_pressed);
/* A finger is down at a place, or has been lifted there. This is for tests: real ones come through dwin_ui_receive. */
int32_t dwin_ui_touch(uint16_t x, uint16_t y, bool is_down);
/* Returns 1 and writes the oldest event, or returns 0 if there is none. */
int32_t dwin_ui_next_event(dwin_ui_event *event);

/* Writes the bytes that are due for the panel, and returns how many. Send all of them. The buffer may have any size
 * but 0, and the clock may wrap. The work of one call is limited, so it may return 0 while it is busy. */
int32_t dwin_ui_poll(uint32_t now_ms, uint8_t *buffer, size_t capacity);
/* The same, but it first waits for the panel to answer, and paints again after a reset. It needs dwin_ui_receive. */
int32_t dwin_ui_poll_linked(uint32_t now_ms, uint8_t *buffer, size_t capacity);
/* Takes bytes that came from the panel. */
int32_t dwin_ui_receive(const uint8_t *bytes, size_t length);
/* Returns 1 while the panel answers dwin_ui_poll_linked, and otherwise 0. */
int32_t dwin_ui_is_up(void);
/* Returns 1 while part of a change has yet to be polled, and otherwise 0. */
int32_t dwin_ui_is_busy(void);
/* Paints everything again, after polled bytes were lost. */
int32_t dwin_ui_recover(void);

/* Lets polling repaint the screen in up to so much of the line's time. It starts at 0, which is off. */
int32_t dwin_ui_set_healing(uint8_t percent);
/* From 0, which is off, to 255. */
int32_t dwin_ui_set_backlight(uint8_t level);
/* Dims once there has been no input for so long. 0 milliseconds turns dimming off. */
int32_t dwin_ui_dim_after(uint32_t milliseconds, uint8_t level);

#ifdef __cplusplus
}
#endif

#endif
