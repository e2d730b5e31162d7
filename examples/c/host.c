/* On a computer the UART is the standard output. */
#include <stdio.h>
#include <stdlib.h>

#include "board.h"

void board_send(uint8_t byte) {
    putchar(byte);
}

void board_exit(int status) {
    exit(status);
}
