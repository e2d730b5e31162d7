/* What the program needs of the machine that it runs on. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void board_send(uint8_t byte);
_Noreturn void board_exit(int status);

#endif
