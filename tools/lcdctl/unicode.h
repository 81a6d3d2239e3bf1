/* SPDX-License-Identifier: GPL-2.0 */
/* Text, between its encodings and wide strings */
#ifndef LCDCTL_UNICODE_H
#define LCDCTL_UNICODE_H

#include <wchar.h>

#include "util.h"

#define UNICODE_REPLACEMENT	0xfffd
#define UNICODE_LAST		0x10ffff

const char *unicode_marked_encoding(const char *bytes, size_t size);
wchar_t *unicode_decode(const char *bytes, size_t size, const char *encoding);
wchar_t *unicode_decode_lossy(const char *text);
char *unicode_encode(const wchar_t *text);
wchar_t *unicode_tidy(const wchar_t *text, bool keep_controls);
wchar_t *unicode_one_to_a_cell(wchar_t *text);
bool unicode_is_control(wchar_t c);

#endif
