package dev.versionx.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.versionx.host.Command;
import dev.versionx.policy.PolicyParsers;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsIT {
    /** With {@code -Dversionx.limits=all}, the inputs just inside the limits are read too. */
    @Test
    void pastALimitTheErrorIsTooLargeWithinASmallHeap(@TempDir Path temporary) {
        Command.Result result = Command.at(
                        new Sandbox(temporary).context(), Path.of(System.getProperty("java.home"), "bin/java"))
                .with("-Xmx256m", "-XX:+UseSerialGC", "-XX:NewRatio=1", "-XX:TieredStopAtLevel=1", "-cp")
                .verbatim(List.of(
                        System.getProperty("java.class.path"),
                        SmallHeap.class.getName(),
                        temporary.toString(),
                        System.getProperty("versionx.limits", "past")))
                .timeout(Duration.ofMinutes(20))
                .run();

        assertThat(result.stdout()).isEmpty();
        assertThat(result.status()).as(result.stderr()).isZero();
    }

    @Test
    void aRuleCannotDoubleATextUntilTheHeapIsFull() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PolicyParsers.condition("['a']" + ".map(x, x + x + x + x)".repeat(20) + " == ['']"))
                .withMessageContaining("more than 100,000");
    }

    @Test
    void aRuleCannotNestUntilTheStackIsFull() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PolicyParsers.condition("(".repeat(20_000) + "true" + ")".repeat(20_000)))
                .withMessageContaining("recursion limit");
    }
}
