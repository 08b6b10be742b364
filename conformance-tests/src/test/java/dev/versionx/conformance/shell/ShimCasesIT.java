package dev.versionx.conformance.shell;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShimCasesIT {
    @Test
    void theShimsFuzzTargetsPassTheirSeedsAndWhatFuzzingFoundUnderTheSanitizers(@TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary).needs("gcc");
        sandbox.env().put("TESTS", Checkout.top().resolve("shim/src/test").toString());
        sandbox.env().put("ASAN_OPTIONS", "detect_leaks=0");

        new Distribution(sandbox).shell("""
                set -e
                sh "$TESTS/c/build.sh" ../replay gcc -DREPLAY
                for cases in "$TESTS"/corpus/*; do FUZZ_TARGET=${cases##*/} ../replay "$cases"/*; done
                """).ok();
    }
}
