/* The application. It knows no chip, so it is tested on a computer. */
#ifndef TIMER_H
#define TIMER_H

#include "dwin_ui.h"

void timer_start(uint32_t now_ms);
/* Call it on each pass of the main loop. It returns how many bytes of `buffer` are to be sent to the panel. */
size_t timer_poll(uint32_t now_ms, uint8_t *buffer, size_t capacity);

#endif
