// SPDX-License-Identifier: GPL-2.0
/* What the HD44780, S6B0724 and T6963C models answer to reads, and what they object to. */

#include "bench.h"

#define HD8		BIT(RIG_HD44780_8BIT)
#define HD4		BIT(RIG_HD44780_4BIT)
#define S6		(BIT(RIG_S6B0724_8080) | BIT(RIG_S6B0724_6800))
#define T6		BIT(RIG_T6963C)

#define HD_POWER	"power 1; pace 62; wait 40000;"
/* Three bytes from column 5 of page 2, and the address set to the first again */
#define S6_BYTES	"@0 b2 10 05; 1 11 22 33; 0 05;"
/* Three bytes from 0100, and the pointer at the second */
#define T6_BYTES	"@0 00 01; 1 24 b0; 0 11 22 33; 1 b2; 0 01 01; 1 24;"
#define T6_AREA		T6_BYTES "0 00 01; 1 42; 0 1e 00; 1 43 80;"

struct read_case {
	const char *name;
	u32 rigs;
	/* Its "heard" statements are the expectations. */
	const char *script;
	const char *broken;
	const char *state;
	bool stuck_busy;
};

static const struct read_case read_cases[] = {
	/* HD44780 at 190 kHz */
	{ "HD44780 busy", HD8, "@0 85; pace 0; ns 55420; get 0; heard 80" },
	{ "HD44780 ready", HD8, "@0 85; pace 0; ns 55421; get 0; heard 05" },
	{ "HD44780 busy clearing", HD8, "@0 01; wait 2174; get 0; heard 80; get 0; heard 00" },
	{ "HD44780 busy with data", HD8, "@1 41; pace 0; ns 61104; get 0; heard 80" },
	{ "HD44780 address lags", HD8, "@1 41; ns 68999; get 0; heard 00" },
	{ "HD44780 address steps", HD8, "@1 41; ns 69000; get 0; heard 01" },
	{ "HD44780 polled too soon", HD8, "@0 85; pace 27; get 0; heard 80; 0 80", "busy" },
	{ "HD44780 polling takes no time", HD8, "@0 85; pace 28; get 0; heard 80; 0 80" },
	{ "HD44780 stuck", HD8, "@0 85; get 0; heard 85", .stuck_busy = true },
	{ "HD44780 DDRAM", HD8, "@1 41 42; 0 80; get 1; heard 41; get 1; heard 42",
	  .state = "address 2" },
	{ "HD44780 reads step down and never shift", HD8,
	  "@1 41 42; 0 05 81; get 1; heard 42; get 1; heard 41", .state = "shift 0" },
	{ "HD44780 CGRAM", HD8, "@0 49; 1 f5; 0 49; get 1; heard f5", .state = "address 10" },
	{ "HD44780 cursor move fetches", HD8, "@1 41; 0 10; get 1; heard 41" },
	{ "HD44780 cursor move in CGRAM", HD8, "@0 40; 1 01; 0 10; get 1", "nothing_to_read" },
	{ "HD44780 read after write", HD8, "@0 80; 1 41; get 1; heard df", "nothing_to_read" },
	{ "HD44780 read after home", HD8, "@0 80 02; wait 2175; get 1", "nothing_to_read" },
	{ "HD44780 read while busy", HD8, "@0 80; pace 55; get 1", "busy", "address 0" },
	{ "HD44780 write while reading", HD8, "@0 80; get 1; pace 60; 0 85", "busy", "address 1" },
	{ "HD44780 read too soon", HD8 | HD4, "power 1; wait 39999; get 0", "power_up_wait" },
	{ "HD44780 read before the start", HD8 | HD4, HD_POWER "get 0", "read_before_start" },
	{ "HD44780 read in the start", HD4, "@0 3; wait 4100; 0 3; wait 100; 0 3; get 0",
	  "read_before_start" },
	{ "HD44780 read after the start", HD4, HD_POWER HD44780_START_4BIT "get 0; get 0" },
	{ "HD44780 status in halves", HD4, "@0 c 5; get 0; heard 4; get 0; heard 5",
	  .state = "holding_nibble 0" },
	{ "HD44780 a 3 is no start", HD4, "@0 8 3; get 0; heard 0; get 0; heard 3" },
	{ "HD44780 data in halves", HD4, "@1 4 1; 0 8 0; get 1; heard 4; pace 0; get 1; heard 1",
	  .state = "address 1" },
	{ "HD44780 half a status ends no wait", HD4, "@0 0 1; get 0; heard 8; get 0; 0 8", "busy" },
	{ "HD44780 out of step", HD4, "@0 c 5 8; get 0; heard 5; get 0; heard 4",
	  "nibble_mismatch", "holding_nibble 1" },
	{ "HD44780 write ends a read", HD4, "@0 8 0; get 0; 0 6", "nibble_mismatch" },
	{ "HD44780 half a read", HD4, "@wait 200000; get 0; wait 99999" },
	{ "HD44780 half a read for good", HD4, "@get 0; wait 100000", "lone_nibble" },

	{ "S6B0724 status", S6, "@get 0; heard 60; 0 a1; get 0; heard 20" },
	{ "S6B0724 status on", S6, "@0 af; get 0; heard 40", "display_without_power" },
	{ "S6B0724 resetting", S6, "@0 e2; wait 1999; get 0; heard f0; get 0; heard 60" },
	{ "S6B0724 stuck", S6, "@get 0; heard e0", .stuck_busy = true },
	{ "S6B0724 dummy read", S6, S6_BYTES "get 1; heard ee; get 1; heard 11; get 1; heard 22",
	  .state = "column 8" },
	{ "S6B0724 status keeps the holder", S6, S6_BYTES "get 1; get 0; get 1; heard 11" },
	{ "S6B0724 a page needs a dummy", S6, S6_BYTES "get 1; 0 b2; get 1; heard dd" },
	{ "S6B0724 modify-read", S6,
	  S6_BYTES "0 e0; get 1; get 1; heard 11; 1 99; get 1; heard dd; get 1; heard 22; 0 ee;"
	  "get 1; get 1; heard 99" },
	{ "S6B0724 last column", S6, "@0 18 03; 1 5a; 0 18 03; get 1; get 1; heard 5a" },
	{ "S6B0724 past it", S6, "@0 18 03; get 1; get 1; get 1", "column_range" },
	{ "S6B0724 read in power save", S6, S6_BYTES "0 ae a5; get 1; get 1; heard 11" },
	{ "S6B0724 read for an operand", S6, "@0 81; get 1", "data_for_operand" },
	{ "S6B0724 read after e2", S6, "@0 e2; get 1", "swreset_wait" },

	/* T6963C at 1.97 MHz */
	{ "T6963C busy", T6, "@1 80; pace 0; ns 16243; get 1; heard a0" },
	{ "T6963C ready", T6, "@1 80; pace 0; ns 16244; get 1; heard a3; 1 80" },
	{ "T6963C stalls", T6, "@0 00 00; 1 24; pace 276; get 1; heard a0; get 1; heard a3" },
	{ "T6963C blinks", T6, "@get 1; heard a3; wait 500000; get 1; heard 23" },
	{ "T6963C auto write status", T6, "@1 b0; get 1; heard a8; 1 b2; get 1; heard a3" },
	{ "T6963C auto read status", T6, "@1 b1; get 1; heard a4" },
	{ "T6963C stuck", T6, "@get 1; heard a0; 1 b0; get 1; heard a0", .stuck_busy = true },
	{ "T6963C read up", T6, T6_BYTES "1 c1; get 1; get 0; heard 22", .state = "address 258" },
	{ "T6963C read down", T6, T6_BYTES "1 c3; get 0; heard 22", .state = "address 256" },
	{ "T6963C read in place", T6, T6_BYTES "1 c5; get 0; heard 22", .state = "address 257" },
	{ "T6963C auto read", T6, T6_BYTES "1 b1; get 0; heard 22; get 0; heard 33; 1 b2",
	  .state = "address 259" },
	{ "T6963C auto read too fast", T6, T6_BYTES "1 b1; get 0; pace 15; get 0", "busy",
	  "address 258" },
	{ "T6963C auto read past RAM", T6, "@0 ff 1f; 1 24 b1; get 0; get 0", "address_range" },
	{ "T6963C read in auto write", T6, T6_BYTES "1 b0; get 0", "auto_direction" },
	{ "T6963C nothing fetched", T6, T6_BYTES "get 0; heard dd", "nothing_to_read" },
	{ "T6963C fetched once", T6, T6_BYTES "1 c5; get 0; get 0", "nothing_to_read" },
	{ "T6963C fetch overtaken", T6, T6_BYTES "1 c5 80; get 0", "nothing_to_read" },
	{ "T6963C bit set, polled", T6, T6_BYTES "1 f8; get 1; 1 c5; get 0; heard 23" },
	{ "T6963C bit set, blind", T6, T6_BYTES "1 f8 c5", "needs_status_check" },
	{ "T6963C bit set, seen busy", T6, T6_BYTES "1 f8; pace 0; get 1; wait 20; 1 c5",
	  "needs_status_check" },
	{ "T6963C peek", T6, T6_AREA "1 e0; get 1; heard a3; get 0; heard 22" },
	{ "T6963C peek at the end", T6, T6_AREA "0 7f 08; 1 24 e0; get 1; heard a3" },
	{ "T6963C peek outside", T6, T6_AREA "0 80 08; 1 24 e0; get 1; heard e3; get 0",
	  "nothing_to_read" },
	{ "T6963C copy outside", T6, T6_AREA "0 ff 00; 1 24 e8; get 1; heard e3" },
};

KUNIT_ARRAY_PARAM_DESC(read, read_cases, name);

static void reads_are_answered(struct kunit *test)
{
	const struct read_case *read_case = test->param_value;
	enum rig rig;

	for (rig = 0; rig < RIGS; rig++) {
		struct bench *bench;

		if (!(read_case->rigs & BIT(rig)))
			continue;
		bench = bench_new(test, rig);
		bench->config.readable = true;
		bench_play(bench, "");
		bench->model->stuck_busy = read_case->stuck_busy;
		bench_play(bench, read_case->script);
		bench_expect_broken(bench, read_case->broken ?: "");
		if (read_case->state)
			bench_expect_state(bench, read_case->state);
	}
}

/* Each script runs with its limit for $, and with 1 ns less. */
static const struct time_case {
	const char *name;
	enum rig rig;
	const char *script;
	u32 limit;
	const char *rule;
} time_cases[] = {
	{ "HD44780 pulse", RIG_HD44780_8BIT, "@data z rw 1; wait 1; e 1; ns $; e 0", 450,
	  "read_pulse" },
	{ "HD44780 access", RIG_HD44780_8BIT, "@data z rw 1; wait 1; e 1; ns $; sample", 360,
	  "read_access" },
	{ "HD44780 cycle", RIG_HD44780_8BIT, "@data z rw 1; wait 1; !; ns $; !", 1200 - 500,
	  "read_cycle" },
	{ "S6B0724 pulse", RIG_S6B0724_8080, "@data z; rd 0; ns $; rd 1", 120, "read_pulse" },
	{ "S6B0724 access", RIG_S6B0724_8080, "@data z; rd 0; ns $; sample", 140,
	  "read_access" },
	{ "S6B0724 pause", RIG_S6B0724_6800, "@data z rw 1; wait 1; !; ns $; !", 60,
	  "read_idle" },
	{ "S6B0724 cycle", RIG_S6B0724_6800, "@data z rw 1; wait 1; <; ns 150; >; ns $; !",
	  300 - 150, "read_cycle" },
	{ "S6B0724 release", RIG_S6B0724_8080, "@data z; rd 0; wait 1; rd 1; ns $; data 0",
	  100, "bus_contention" },
	{ "T6963C pulse", RIG_T6963C, "@data z; rd 0; ns $; rd 1", 80, "read_pulse" },
	{ "T6963C access", RIG_T6963C, "@data z; rd 0; ns $; sample", 150, "read_access" },
	{ "T6963C release", RIG_T6963C, "@data z; rd 0; wait 1; rd 1; ns $; data 0", 50,
	  "bus_contention" },
};

KUNIT_ARRAY_PARAM_DESC(time, time_cases, name);

static void reads_are_timed(struct kunit *test)
{
	const struct time_case *time_case = test->param_value;
	unsigned int short_by;
	char ns[16];

	for (short_by = 0; short_by <= 1; short_by++) {
		struct bench *bench = bench_new(test, time_case->rig);

		bench->config.readable = true;
		snprintf(ns, sizeof(ns), "%u", time_case->limit - short_by);
		bench_play_with(bench, time_case->script, ns);
		bench_expect_broken(bench, short_by ? time_case->rule : "");
	}
}

static void a_slow_clone_stays_busy_longer(struct kunit *test)
{
	struct bench *bench = bench_new(test, RIG_HD44780_8BIT);

	bench->config.readable = true;
	bench->config.clock_hz = 135000;
	bench_play(bench, "power 1; pace 4100; wait 40000; 0 30 30 30 38 01; pace 0;"
		   "wait 3059; get 0; heard 80; get 0; heard 00");
	bench_expect_broken(bench, "");
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(reads_are_answered, read_gen_params),
	KUNIT_CASE_PARAM(reads_are_timed, time_gen_params),
	KUNIT_CASE(a_slow_clone_stays_busy_longer),
	{ }
};

static struct kunit_suite mono_reads_suite = {
	.name = "lcdkit-sim-mono-reads",
	.test_cases = cases,
};

kunit_test_suite(mono_reads_suite);
