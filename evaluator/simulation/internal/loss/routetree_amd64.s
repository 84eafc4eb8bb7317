//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define NODE   SI
#define PASSED AX
#define CELL   R8
#define PARENT R9
#define WORD   CX

#define ONES  Y15
#define ZEROS Y14
#define STEP  Y13 // 64, the wavelengths in a word
#define LIMIT Y12
#define ABOVE Y11 // the wavelengths from the limit up

// QUARTER narrows four snapshots to the node's link, and gathers in seen what is
// open below the limit.
#define QUARTER(offset, seen) \
	VMOVDQU offset(PARENT), Y4;       \
	VPAND   offset(CELL), Y4, Y4;     \
	VMOVDQU Y4, offset(PARENT)(DX*1); \
	VPANDN  Y4, ABOVE, Y4;            \
	VPOR    Y4, seen, seen

// func vectorSweep(nodes []node, cells, room []snapshots, words int) (passed int, failed uint32)
TEXT ·vectorSweep(SB), NOSPLIT, $0-92
	MOVQ         nodes_base+0(FP), NODE
	MOVQ         words+72(FP), DX
	SHLQ         $7, DX              // the bytes from a node's room to its children's
	VPCMPEQD     ONES, ONES, ONES
	VPXOR        ZEROS, ZEROS, ZEROS
	MOVL         $64, AX
	VMOVQ        AX, X13
	VPBROADCASTQ X13, STEP
	XORL         PASSED, PASSED
	XORL         BX, BX
	JMP          test

node:
	MOVL         node_cell(NODE), CELL
	SHLQ         $7, CELL
	ADDQ         cells_base+24(FP), CELL
	MOVL         node_parent(NODE), PARENT
	SHLQ         $7, PARENT
	ADDQ         room_base+48(FP), PARENT
	VPBROADCASTD node_limit(NODE), LIMIT
	VPSRLQ       $32, LIMIT, LIMIT
	VPBROADCASTD node_inner(NODE), Y0
	VMOVDQA      Y0, Y1
	VMOVDQA      Y0, Y2
	VMOVDQA      Y0, Y3
	MOVQ         words+72(FP), WORD

word:
	VPSLLVQ LIMIT, ONES, ABOVE
	QUARTER(0, Y0)
	QUARTER(32, Y1)
	QUARTER(64, Y2)
	QUARTER(96, Y3)
	VPSUBD  STEP, LIMIT, LIMIT
	VPMAXSD ZEROS, LIMIT, LIMIT
	ADDQ    $128, CELL
	ADDQ    $128, PARENT
	DECQ    WORD
	JNE     word

	VPCMPEQQ  ZEROS, Y0, Y0
	VPCMPEQQ  ZEROS, Y1, Y1
	VPCMPEQQ  ZEROS, Y2, Y2
	VPCMPEQQ  ZEROS, Y3, Y3
	VPOR      Y0, Y1, Y4
	VPOR      Y2, Y3, Y5
	VPOR      Y4, Y5, Y4
	VMOVMSKPD Y4, BX
	TESTL     BX, BX
	JNE       failed
	ADDQ      $node__size, NODE
	INCQ      PASSED

test:
	CMPQ PASSED, nodes_len+8(FP)
	JB   node

stop:
	MOVQ PASSED, passed+80(FP)
	MOVL BX, failed+88(FP)
	VZEROUPPER
	RET

failed:
	VMOVMSKPD Y3, BX
	SHLL      $4, BX
	VMOVMSKPD Y2, CX
	ORL       CX, BX
	SHLL      $4, BX
	VMOVMSKPD Y1, CX
	ORL       CX, BX
	SHLL      $4, BX
	VMOVMSKPD Y0, CX
	ORL       CX, BX
	JMP       stop
