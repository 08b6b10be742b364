/** Files as text: decoding, writing back in the same form, digests and patches. Uses {@code error}. */
@NullMarked
package dev.versionx.text;

import org.jspecify.annotations.NullMarked;
