//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The constants of random.Source.Next.
DATA stride<>(SB)/8, $0xa0761d6478bd642f
GLOBL stride<>(SB), RODATA|NOPTR, $8
DATA mix<>(SB)/8, $0xe7037ed1a0b428db
GLOBL mix<>(SB), RODATA|NOPTR, $8

#define LEAN  DI
#define CALLS R8
#define N     R9
#define STATE R10

// Within an event.
#define DEMAND    AX
#define DEPARTURE BX  // all ones or none
#define PATH      CX
#define COMMON    DX
#define REQUEST   R11 // all ones or none
#define BIT       R12 // the wavelength freed or taken

#define OPEN(link) lean_open(LEAN)(link*8)

// LINKS loads links k to k+3 of the path.
#define LINKS(k) \
	MOVBLZX (leanPath_links+k)(PATH), R13;   \
	MOVBLZX (leanPath_links+k+1)(PATH), R14; \
	MOVBLZX (leanPath_links+k+2)(PATH), R15; \
	MOVBLZX (leanPath_links+k+3)(PATH), SI

// NARROW keeps in COMMON what is open on those links.
#define NARROW \
	ANDQ OPEN(R13), COMMON; \
	ANDQ OPEN(R14), COMMON; \
	ANDQ OPEN(R15), COMMON; \
	ANDQ OPEN(SI), COMMON

// FLIP flips BIT on those links, and overwrites four registers. All are read
// before any is written, so a link that pads the path is not flipped twice.
#define FLIP \
	MOVQ OPEN(R13), AX;  \
	MOVQ OPEN(R14), BX;  \
	MOVQ OPEN(R15), DX;  \
	MOVQ OPEN(SI), R11;  \
	XORQ BIT, AX;        \
	XORQ BIT, BX;        \
	XORQ BIT, DX;        \
	XORQ BIT, R11;       \
	MOVQ AX, OPEN(R13);  \
	MOVQ BX, OPEN(R14);  \
	MOVQ DX, OPEN(R15);  \
	MOVQ R11, OPEN(SI)

// func leanStep(l *lean, events int, rng *random.Source, counts []count, paths []leanPath, alias random.Alias) (left, requests int, alarm bool)
TEXT ·leanStep(SB), NOSPLIT, $8-113
	MOVQ l+0(FP), LEAN
	MOVQ lean_calls(LEAN), CALLS
	MOVQ lean_n(LEAN), N
	MOVQ rng+16(FP), AX
	MOVQ (AX), STATE
	MOVQ events+8(FP), AX
	MOVQ AX, left+96(FP)
	MOVQ $0, requests+104(FP)
	MOVB $0, alarm+112(FP)

next:
	CMPQ left+96(FP), $0
	JLE  stop
	DECQ left+96(FP)

	// Draw 64 bits. The high ones choose a call or an arrival, in DX.
	ADDQ stride<>(SB), STATE
	MOVQ STATE, AX
	XORQ mix<>(SB), AX
	MULQ STATE
	XORQ DX, AX
	MOVL AX, BX
	MOVQ N, DX
	SHLQ $32, DX
	ADDQ lean_pace(LEAN), DX
	MULQ DX
	SHRQ $32, DX

	// The low ones choose a source from the alias table.
	IMULQ   alias_len+80(FP), BX
	MOVQ    BX, DEMAND
	SHRQ    $32, DEMAND
	MOVQ    alias_base+72(FP), CX
	CMPL    BX, (CX)(DEMAND*8)
	CMOVLCC 4(CX)(DEMAND*8), DEMAND
	MOVQ    lean_off(LEAN), CX
	MOVBQSX (CX)(DEMAND*1), REQUEST

	// A departure takes its demand and wavelength from its call instead, and
	// the last call fills the gap.
	CMPQ    DX, N
	CMOVQCC N, DX
	LEAQ    (DX)(DX*1), DX
	CMOVQCS (leanCall__size+leanCall_demand)(CALLS)(DX*8), DEMAND
	SBBQ    DEPARTURE, DEPARTURE
	MOVQ    (leanCall__size+leanCall_bit)(CALLS)(DX*8), BIT
	ANDQ    DEPARTURE, BIT
	ORQ     DEPARTURE, REQUEST
	XORQ    DEPARTURE, REQUEST
	LEAQ    (N)(N*1), CX
	MOVQ    leanCall_demand(CALLS)(CX*8), R13
	MOVQ    leanCall_bit(CALLS)(CX*8), R14
	MOVQ    R13, (leanCall__size+leanCall_demand)(CALLS)(DX*8)
	MOVQ    R14, (leanCall__size+leanCall_bit)(CALLS)(DX*8)

	MOVQ DEMAND, PATH
	SHLQ $5, PATH
	ADDQ paths_base+48(FP), PATH
	MOVQ REQUEST, COMMON
	CMPB leanPath_long(PATH), $0
	JNE  narrowTail

narrow:
	LINKS(0)
	NARROW
	MOVQ DEMAND, BP
	SHLQ $4, BP
	ADDQ counts_base+24(FP), BP
	SUBQ REQUEST, count_requests(BP)
	SUBQ REQUEST, requests+104(FP)
	MOVQ REQUEST, BP
	NOTQ BP
	ORQ  COMMON, BP
	JZ   blocked

	// Take the lowest common wavelength, and record the call and its source.
	CMPB lean_highest(LEAN), $0
	JNE  highest
	MOVQ COMMON, BP
	NEGQ BP

take:
	ANDQ BP, COMMON
	ORQ  COMMON, BIT
	LEAQ (N)(N*1), BP
	MOVQ DEMAND, (leanCall__size+leanCall_demand)(CALLS)(BP*8)
	MOVQ COMMON, (leanCall__size+leanCall_bit)(CALLS)(BP*8)
	ADDQ DEPARTURE, N
	SUBQ REQUEST, N
	ORB  leanPath_poisson(PATH), DEPARTURE
	MOVQ lean_off(LEAN), BP
	MOVB DEPARTURE, (BP)(DEMAND*1)
	FLIP
	CMPB leanPath_long(PATH), $0
	JNE  flipTail

listen:
	TESTQ BIT, leanPath_alarm(PATH)
	JZ    next
	MOVB  $1, alarm+112(FP)

stop:
	MOVQ N, lean_n(LEAN)
	MOVQ rng+16(FP), AX
	MOVQ STATE, (AX)
	RET

highest:
	// Without a request the bit is arbitrary, and is masked away.
	BSRQ COMMON, BP
	XORL COMMON, COMMON
	BTSQ BP, COMMON
	MOVQ REQUEST, BP
	JMP  take

narrowTail:
	LINKS(4)
	NARROW
	JMP narrow

flipTail:
	LINKS(4)
	FLIP
	JMP listen

blocked:
	SHLQ $4, DEMAND
	ADDQ counts_base+24(FP), DEMAND
	INCQ count_blocked(DEMAND)
	JMP  next
