//! Start-up's copying and clearing. The compiler's own suit any chip and any length, and take a kilobyte more.
//!
//! A Cortex-M3 loads and stores single words at any address.
#![allow(unsafe_code)]

#[cfg(target_arch = "arm")]
core::arch::global_asm!(
    ".section .text.memory, \"ax\"
    .global __aeabi_memcpy, __aeabi_memcpy4, __aeabi_memclr, __aeabi_memclr4

    // To r0, from r1, r2 bytes.
    .thumb_func
    __aeabi_memcpy:
    .thumb_func
    __aeabi_memcpy4:
    b 1f
    9:  ldr r3, [r1], #4
        ldr r12, [r1], #4
        str r3, [r0], #4
        str r12, [r0], #4
    1:  subs r2, #8
        bhs 9b
        adds r2, #4
        itt hs
        ldrhs r3, [r1], #4
        strhs r3, [r0], #4
        it lo
        addlo r2, #4
    2:  cbz r2, 3f
        subs r2, #1
        ldrb r3, [r1, r2]
        strb r3, [r0, r2]
        b 2b
    3:  bx lr

    // At r0, r1 bytes.
    .thumb_func
    __aeabi_memclr4:
        movs r2, #0
        movs r3, #0
        b 5f
    4:  stmia r0!, {{r2, r3}}
        stmia r0!, {{r2, r3}}
    5:  subs r1, #16
        bhs 4b
        adds r1, #16
    .thumb_func
    __aeabi_memclr:
        movs r2, #0
    8:  subs r1, #4
        it hs
        strhs r2, [r0], #4
        bhs 8b
        adds r1, #4
    6:  cbz r1, 7f
        subs r1, #1
        strb r2, [r0, r1]
        b 6b
    7:  bx lr"
);
