//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A request makes two passes over its route. The first finds the wavelength of
// each segment and writes it to the call's record, and the second takes them all.
// A departure makes only the second pass, with the opposite sign.
//
// A short route comes first: it needs no loop in either pass. Then come the
// choices of wavelength, the long routes, pools and slots.

#define LOOP   DI
#define CELLS  R8
#define CALLS  R9
#define STATE  R10 // of the generator, one draw ahead
#define FIRST  SI  // the route's first group
#define GROUP  BP
#define RECORD CX  // moves along the call's record
#define LUCK   R11 // in the first pass: the event's random bits
#define CHANGE R11 // in the second pass: the units freed, or minus those taken
#define ROW    SI  // in the second pass: the wavelength's row of slots

// The links of a group, as indexes of cells.
#define L0 R12
#define L1 R13
#define L2 R14
#define L3 R15

// DRAW is random.Source.Next, and leaves the bits in DX and in ahead.
#define DRAW \
	ADDQ  increment-8(SP), STATE; \
	MOVQ  STATE, DX;              \
	XORQ  mix-16(SP), DX;         \
	MULXQ STATE, AX, DX;          \
	XORQ  AX, DX;                 \
	MOVQ  DX, ahead-24(SP)

// DECIDE chooses by the bits in DX the call that departs next, or one beyond the
// calls for an arrival. A processor cannot predict which, so each event decides
// the next before it does its own work, and the guess is soon put right.
#define DECIDE \
	RORXQ $32, CALLS, AX;  \
	ADDQ  pace-64(SP), AX; \
	MULXQ AX, AX, AX;      \
	SHRQ  $32, AX;         \
	MOVQ  AX, next-96(SP)

// FIND_GROUP turns the index of a group into its address.
#define FIND_GROUP(index) \
	SHLQ $5, index; \
	ADDQ fastLoop_groups(LOOP), index

// FIND_RECORD turns the number of a call into the address of its record.
#define FIND_RECORD(call) \
	IMULQ fastLoop_recordBytes(LOOP), call; \
	ADDQ  records-32(SP), call

#define LOAD_LINKS \
	MOVWLZX (linkGroup_cells+0)(GROUP), L0; \
	MOVWLZX (linkGroup_cells+2)(GROUP), L1; \
	MOVWLZX (linkGroup_cells+4)(GROUP), L2; \
	MOVWLZX (linkGroup_cells+6)(GROUP), L3

// TEST_NEXT loads the index of the next group, and sets the flags by its sign.
#define TEST_NEXT \
	MOVL  linkGroup_next(GROUP), GROUP; \
	TESTL GROUP, GROUP

// GO_ON follows TEST_NEXT unless the route ends.
#define GO_ON(sameSegment, nextSegment) \
	JLT  4(PC);        \
	FIND_GROUP(GROUP); \
	JMP  sameSegment;  \
	NEGL GROUP;        \
	FIND_GROUP(GROUP); \
	ADDQ $4, RECORD;   \
	JMP  nextSegment

// ADD_CHANGE adds to four numbers, of which later ones may repeat earlier ones.
#define ADD_CHANGE(move, add, a, b, c, d) \
	move b, AX;      \
	move c, BX;      \
	move d, DX;      \
	add  CHANGE, a;  \
	add  CHANGE, AX; \
	add  CHANGE, BX; \
	add  CHANGE, DX; \
	move AX, b;      \
	move BX, c;      \
	move DX, d

// LOAD_SET makes X0 the set of wavelength AX.
#define LOAD_SET \
	ADDL    AX, AX; \
	VMOVDQU fastLoop_only(LOOP)(AX*8), X0

// FLIP flips the wavelength of X0 on the links loaded.
#define FLIP \
	VPXOR   (CELLS)(L0*8), X0, X1; \
	VPXOR   (CELLS)(L1*8), X0, X2; \
	VPXOR   (CELLS)(L2*8), X0, X3; \
	VPXOR   (CELLS)(L3*8), X0, X4; \
	VMOVDQU X1, (CELLS)(L0*8);     \
	VMOVDQU X2, (CELLS)(L1*8);     \
	VMOVDQU X3, (CELLS)(L2*8);     \
	VMOVDQU X4, (CELLS)(L3*8)

// COUNT counts a call that is admitted, and goes back to the start of its route.
#define COUNT \
	MOVL linkGroup_demand(FIRST), GROUP; \
	MOVQ active-48(SP), DX;              \
	INCL (DX)(GROUP*4);                  \
	MOVQ admitted_base+40(FP), DX;       \
	INCQ (DX)(GROUP*8);                  \
	INCQ requests+96(FP);                \
	MOVQ FIRST, GROUP

// MARK puts the wavelength in a link's set at BX if it has more free slots than
// X1, and takes it out otherwise.
#define MARK(link) \
	VPBROADCASTD (ROW)(link*2), X2;    \
	VPCMPGTD     X1, X2, X2;           \
	VPAND        X0, X2, X2;           \
	VPANDN       (BX)(link*8), X0, X3; \
	VPOR         X2, X3, X3;           \
	VMOVDQU      X3, (BX)(link*8)

// func vectorRun(f *fastLoop, c *chain, r *rates, events int, rng *random.Source, admitted, blocked []int64) (left, requests int)
TEXT ·vectorRun(SB), NOSPLIT, $104-104
	// There are too few registers for all that the loop reads.
	MOVQ $0xa0761d6478bd642f, AX
	MOVQ AX, increment-8(SP)
	MOVQ $0xe7037ed1a0b428db, AX
	MOVQ AX, mix-16(SP)
	MOVQ $const_luckMultiplier, AX
	MOVQ AX, multiplier-40(SP)
	MOVQ c+8(FP), DX
	MOVQ chain_calls(DX), CALLS
	MOVQ chain_records(DX), AX
	MOVQ AX, records-32(SP)
	MOVQ chain_network(DX), DX
	MOVQ network_cells(DX), CELLS
	MOVQ network_active(DX), AX
	MOVQ AX, active-48(SP)
	MOVQ network_slots(DX), AX
	MOVQ AX, slots-56(SP)
	MOVQ r+16(FP), DX
	MOVQ rates_pace(DX), AX
	MOVQ AX, pace-64(SP)
	MOVQ rates_arrivals(DX), AX
	MOVQ AX, alias-72(SP)
	MOVQ (rates_arrivals+8)(DX), AX
	MOVQ AX, columns-80(SP)
	MOVQ f+0(FP), LOOP
	MOVQ events+24(FP), AX
	MOVQ AX, left+88(FP)
	MOVQ $0, requests+96(FP)
	MOVQ rng+32(FP), AX
	MOVQ (AX), STATE
	DRAW
	DECIDE
	JMP  event
	PCALIGN $32

departure:
	DECQ CALLS
	DRAW
	DECIDE
	FIND_RECORD(RECORD)
	MOVL (RECORD), GROUP
	FIND_GROUP(GROUP)
	CMPL LUCK, linkGroup_departure(GROUP)
	JA   stays
	MOVL linkGroup_demand(GROUP), AX
	MOVQ active-48(SP), DX
	DECL (DX)(AX*4)

	// The last call, at BX, takes the place of the one that leaves.
	MOVQ CALLS, BX
	FIND_RECORD(BX)
	CMPB linkGroup_short(GROUP), $0
	JEQ  longDeparture
	MOVL 4(RECORD), AX
	MOVL (BX), L0
	MOVL 4(BX), L1
	MOVL L0, (RECORD)
	MOVL L1, 4(RECORD)
	LOAD_LINKS

flipShort:
	LOAD_SET
	FLIP

event:
	DECQ left+88(FP)
	JMI  stop
	MOVQ ahead-24(SP), LUCK
	MOVQ next-96(SP), RECORD
	CMPQ RECORD, CALLS
	JB   departure
	MOVQ CALLS, RECORD
	INCQ CALLS
	DRAW
	DECIDE

	// Pick a source from the alias table. It requests unless it is ON.
	MOVL    LUCK, AX
	IMULQ   columns-80(SP), AX
	MOVQ    AX, BX
	SHRQ    $32, BX
	MOVQ    alias-72(SP), DX
	CMPL    AX, (DX)(BX*8)
	CMOVLCC 4(DX)(BX*8), BX
	MOVL    BX, FIRST
	FIND_GROUP(FIRST)
	MOVL    linkGroup_demand(FIRST), AX
	MOVQ    active-48(SP), DX
	MOVL    (DX)(AX*4), AX
	CMPL    AX, linkGroup_rank(FIRST)
	JA      turnedAway

	FIND_RECORD(RECORD)
	MOVL BX, (RECORD)
	MOVQ FIRST, GROUP
	CMPB linkGroup_short(FIRST), $0
	JEQ  longRequest
	LOAD_LINKS
	VMOVDQU (CELLS)(L0*8), X0
	VPAND   (CELLS)(L1*8), X0, X0
	VPAND   (CELLS)(L2*8), X0, X0
	VPAND   (CELLS)(L3*8), X0, X0

choose:
	// Choose wavelength AX from X0, whose low word is DX. The links stay loaded.
	VMOVQ  X0, DX
	CMPB   fastLoop_order(LOOP), $const_lowestFirst
	JNE    notLowest
	TZCNTQ DX, AX
	CMPB   AX, linkGroup_lowAlarm(FIRST)
	JAE    lowestIsHigh

chosen:
	MOVL AX, 4(RECORD)
	CMPB linkGroup_short(FIRST), $0
	JEQ  longChosen
	COUNT
	JMP  flipShort

noRoom:
	CMPB fastLoop_alternates(LOOP), $0
	JNE  leaveToGo
	MOVL linkGroup_demand(FIRST), AX
	MOVQ blocked_base+64(FP), DX
	INCQ (DX)(AX*8)
	INCQ requests+96(FP)

turnedAway:
	// The next event was decided for one call too many.
	SUBQ $2, CALLS

stays:
	INCQ CALLS
	MOVQ ahead-24(SP), DX
	DECIDE
	JMP  event

leaveToGo:
	// Take back the event, so that Go makes the same draw.
	DECQ CALLS
	SUBQ increment-8(SP), STATE

stop:
	INCQ left+88(FP)
	SUBQ increment-8(SP), STATE
	MOVQ rng+32(FP), AX
	MOVQ STATE, (AX)
	MOVQ c+8(FP), AX
	MOVQ CALLS, chain_calls(AX)
	RET

lowestIsHigh:
	TESTQ   DX, DX
	JNE     leaveToGo
	VPEXTRQ $1, X0, DX
	TZCNTQ  DX, AX
	JCS     noRoom
	ADDL    $64, AX
	CMPB    AX, linkGroup_alarm(FIRST)
	JB      chosen
	JMP     leaveToGo

notLowest:
	// For the highest, count in DX the wavelengths above it.
	VPEXTRQ $1, X0, AX
	JB      any
	LZCNTQ  DX, DX
	ADDL    $64, DX
	LZCNTQ  AX, AX
	CMOVLCC AX, DX
	MOVL    $127, AX
	SUBL    DX, AX
	CMPB    DX, linkGroup_alarm(FIRST)
	JB      chosen
	TESTL   AX, AX
	JMI     noRoom
	JMP     leaveToGo

any:
	// Draw the number of an open wavelength into L2. Move to the high word if it
	// lies there, and deposit a bit at that place among the word's set bits.
	POPCNTQ DX, L1
	POPCNTQ AX, L3
	ADDL    L1, L3
	JEQ     noRoom
	IMULQ   multiplier-40(SP), LUCK
	MOVQ    LUCK, L2
	SHRQ    $32, L2
	IMULQ   L3, L2
	SHRQ    $32, L2
	MOVL    L2, L3
	SUBL    L1, L3
	CMOVLCC L3, L2
	CMOVQCC AX, DX
	SBBL    L1, L1
	MOVL    $1, AX
	SHLXQ   L2, AX, AX
	PDEPQ   DX, AX, AX
	TZCNTQ  AX, AX
	ANDL    $-64, L1
	LEAL    64(AX)(L1*1), AX
	MOVWLZX (linkGroup_cells+2)(FIRST), L1
	MOVWLZX (linkGroup_cells+4)(FIRST), L2
	MOVWLZX (linkGroup_cells+6)(FIRST), L3
	JMP     chosen

longRequest:
	CMPB    fastLoop_pooled(LOOP), $0
	JNE     checkPools
	MOVQ    RECORD, record-88(SP)
	MOVWLZX linkGroup_size(FIRST), BX
	IMULQ   fastLoop_sizeBytes(LOOP), BX
	ADDQ    CELLS, BX

findSegment:
	VPCMPEQD X0, X0, X0

findGroup:
	LOAD_LINKS
	VPAND (BX)(L0*8), X0, X0
	VPAND (BX)(L1*8), X0, X0
	VPAND (BX)(L2*8), X0, X0
	VPAND (BX)(L3*8), X0, X0
	TEST_NEXT
	JLE   choose

findMore:
	GO_ON(findGroup, findSegment)

longChosen:
	TESTL GROUP, GROUP
	JNE   findMore
	MOVQ  record-88(SP), RECORD
	COUNT
	MOVL  linkGroup_units(GROUP), CHANGE
	NEGQ  CHANGE
	JMP   change

longDeparture:
	MOVL linkGroup_units(GROUP), CHANGE
	CMPB fastLoop_pooled(LOOP), $0
	JNE  leavePools

	// The two change places, since the record is needed for the second pass.
	MOVQ fastLoop_recordBytes(LOOP), DX

swap:
	MOVL -8(RECORD)(DX*1), L0
	MOVL -4(RECORD)(DX*1), L1
	MOVL -8(BX)(DX*1), L2
	MOVL -4(BX)(DX*1), L3
	MOVL L0, -8(BX)(DX*1)
	MOVL L1, -4(BX)(DX*1)
	MOVL L2, -8(RECORD)(DX*1)
	MOVL L3, -4(RECORD)(DX*1)
	SUBQ $8, DX
	JNE  swap
	MOVQ BX, RECORD

change:
	CMPB fastLoop_slotted(LOOP), $0
	JNE  slotSegment

flipSegment:
	MOVL 4(RECORD), AX
	LOAD_SET

flipGroup:
	LOAD_LINKS
	FLIP
	TEST_NEXT
	JEQ event
	GO_ON(flipGroup, flipSegment)

checkPools:
	MOVL linkGroup_units(FIRST), CHANGE

checkGroup:
	LOAD_LINKS
	CMPQ (CELLS)(L0*8), CHANGE
	JB   noRoom
	CMPQ (CELLS)(L1*8), CHANGE
	JB   noRoom
	CMPQ (CELLS)(L2*8), CHANGE
	JB   noRoom
	CMPQ (CELLS)(L3*8), CHANGE
	JB   noRoom
	TEST_NEXT
	JEQ  enterPools
	FIND_GROUP(GROUP)
	JMP  checkGroup

enterPools:
	COUNT
	NEGQ CHANGE
	JMP  poolGroup

leavePools:
	MOVL (BX), AX
	MOVL AX, (RECORD)

poolGroup:
	LOAD_LINKS
	ADD_CHANGE(MOVQ, ADDQ, (CELLS)(L0*8), (CELLS)(L1*8), (CELLS)(L2*8), (CELLS)(L3*8))
	TEST_NEXT
	JEQ event
	FIND_GROUP(GROUP)
	JMP poolGroup

slotSegment:
	MOVL  4(RECORD), AX
	MOVL  AX, ROW
	LOAD_SET
	IMULQ fastLoop_rowBytes(LOOP), ROW
	ADDQ  slots-56(SP), ROW

slotGroup:
	LOAD_LINKS
	ADD_CHANGE(MOVL, ADDL, (ROW)(L0*2), (ROW)(L1*2), (ROW)(L2*2), (ROW)(L3*2))
	MOVQ CELLS, BX
	MOVQ fastLoop_tooFew(LOOP), AX
	MOVQ (fastLoop_tooFew+8)(LOOP), DX

size:
	VPBROADCASTD (AX), X1
	MARK(L0)
	MARK(L1)
	MARK(L2)
	MARK(L3)
	ADDQ         fastLoop_sizeBytes(LOOP), BX
	ADDQ         $4, AX
	DECQ         DX
	JNE          size
	TEST_NEXT
	JEQ          event
	GO_ON(slotGroup, slotSegment)
