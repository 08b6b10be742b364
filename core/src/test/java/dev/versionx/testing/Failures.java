package dev.versionx.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.util.Arrays;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Assertions on errors. */
public final class Failures {
    private Failures() {}

    /** The work must fail with this code, and a message and hint that between them hold each of the words. */
    public static void assertFails(ErrorCode code, ThrowingCallable work, String... words) {
        assertThatThrownBy(work).isInstanceOfSatisfying(VersionxException.class, error -> {
            assertThat(error.code()).as(error.getMessage()).isEqualTo(code);
            Arrays.stream(words)
                    .forEach(word ->
                            assertThat(error.getMessage() + "\n" + error.hint()).contains(word));
        });
    }
}
