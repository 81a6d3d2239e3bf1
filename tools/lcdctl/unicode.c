// SPDX-License-Identifier: GPL-2.0
/* The one place where the bytes of a text become characters */

#include <iconv.h>

#include <lcdkit/charset.h>

#include "unicode.h"

#define BYTE_ORDER_MARK		0xfeff
#define ASCII_DELETE		0x7f
#define FIRST_AFTER_CONTROLS	0xa0
/* The bit by which ESC differs from the [ of ^[ */
#define CARET_BIT		0x40

/* The encoding that a byte-order mark gives, or NULL */
const char *unicode_marked_encoding(const char *bytes, size_t size)
{
	static const struct {
		const char *mark;
		size_t size;
		const char *encoding;
	} marks[] = {
		{ "\xff\xfe\0\0", 4, "UTF-32LE" }, { "\0\0\xfe\xff", 4, "UTF-32BE" },
		{ "\xff\xfe", 2, "UTF-16LE" }, { "\xfe\xff", 2, "UTF-16BE" },
		{ "\xef\xbb\xbf", 3, "UTF-8" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(marks); i++)
		if (size >= marks[i].size && !memcmp(bytes, marks[i].mark, marks[i].size))
			return marks[i].encoding;
	return NULL;
}

/* Converts up to the first bad byte, and says in @used how far that was. */
static void *convert(const char *to, const char *from, const void *bytes, size_t size,
		     size_t *used, size_t *made)
{
	/* A byte of some code pages stands for a letter and its accent. */
	size_t room = 2 * size * sizeof(wchar_t), left = size;
	char *result = allocate(room + sizeof(wchar_t), 1), *out = result, *in = (char *)bytes;
	iconv_t converter = iconv_open(to, from);

	if (converter == (iconv_t)-1)
		errx(EXIT_USAGE, "the encoding '%s' is not known; iconv --list names them", from);
	iconv(converter, &in, &left, &out, &room);
	iconv(converter, NULL, NULL, &out, &room);
	iconv_close(converter);
	*used = size - left;
	*made = out - result;
	return result;
}

/* iconv lets numbers beyond Unicode through. */
static wchar_t *within_unicode(wchar_t *text)
{
	for (wchar_t *at = text; *at; at++)
		if (*at > UNICODE_LAST)
			*at = UNICODE_REPLACEMENT;
	return text;
}

/* A byte-order mark overrules @encoding, which is UTF-8 if NULL. Nothing is guessed. */
wchar_t *unicode_decode(const char *bytes, size_t size, const char *encoding)
{
	size_t used, made, line = 1;
	wchar_t *text;

	encoding = unicode_marked_encoding(bytes, size) ?: encoding ?: "UTF-8";
	text = convert("WCHAR_T", encoding, bytes, size, &used, &made);
	if (wcslen(text) < made / sizeof(*text))
		errx(EXIT_FAILURE, "the input holds NUL bytes, so it is not %s text; %s", encoding,
		     "if it is UTF-16, add --encoding UTF-16LE or UTF-16BE");
	if (used == size)
		return within_unicode(text);

	for (; *text; text++)
		line += *text == '\n';
	errx(EXIT_FAILURE, "line %zu is not %s, at byte 0x%02x; name its encoding, as in %s", line,
	     encoding, (unsigned char)bytes[used], "--encoding CP1252");
}

/* UTF-8, with U+FFFD for each bad byte */
wchar_t *unicode_decode_lossy(const char *text)
{
	wchar_t *result = allocate(strlen(text) + 1, sizeof(*result));
	size_t used, made;

	for (;; text += used + 1) {
		wcscat(result, convert("WCHAR_T", "UTF-8", text, strlen(text), &used, &made));
		if (!text[used])
			return within_unicode(result);
		result[wcslen(result)] = UNICODE_REPLACEMENT;
	}
}

char *unicode_encode(const wchar_t *text)
{
	size_t used, made;

	return convert("UTF-8", "WCHAR_T", text, wcslen(text) * sizeof(*text), &used, &made);
}

/* Marks that only steer a typesetter: soft hyphen, joiners, direction, variation */
static bool is_invisible(wchar_t c)
{
	return c == BYTE_ORDER_MARK || c == 0xad || (c >= 0x200b && c <= 0x200f) ||
	       (c >= 0x202a && c <= 0x202e) || (c >= 0x2060 && c <= 0x2069) ||
	       (c >= 0xfe00 && c <= 0xfe0f);
}

bool unicode_is_control(wchar_t c)
{
	return c < ' ' || (c >= ASCII_DELETE && c < FIRST_AFTER_CONTROLS);
}

/*
 * Drops what is invisible, and the newlines at the end. Unless controls are
 * kept, accents join their letters, each kind of line ending becomes a newline,
 * a tab a space, and any other control what cat -v makes of it.
 */
wchar_t *unicode_tidy(const wchar_t *text, bool keep_controls)
{
	wchar_t *result = allocate(2 * wcslen(text) + 1, sizeof(*result)), *out = result;

	for (; *text; text++) {
		wchar_t c = *text;

		if (is_invisible(c) || (c == '\r' && text[1] == '\n'))
			continue;

		if (keep_controls) {
			*out++ = c;
		} else if (out > result && lcdkit_compose(out[-1], c)) {
			out[-1] = lcdkit_compose(out[-1], c);
		} else if (wcschr(L"\n\r\x85\u2028\u2029", c)) {
			*out++ = '\n';
		} else if (c == '\t') {
			*out++ = ' ';
		} else if (c < ' ' || c == ASCII_DELETE) {
			*out++ = '^';
			*out++ = c ^ CARET_BIT;
		} else {
			*out++ = unicode_is_control(c) ? '?' : c;
		}
	}
	while (out > result && out[-1] == '\n')
		*--out = '\0';
	return result;
}

/* Drops, in place, the rest of what takes no cell. The driver's own code says what that is. */
wchar_t *unicode_one_to_a_cell(wchar_t *text)
{
	wchar_t *out = text;

	for (const wchar_t *in = text; *in; in++)
		if (!lcdkit_takes_no_cell(*in))
			*out++ = *in;
	*out = '\0';
	return text;
}
