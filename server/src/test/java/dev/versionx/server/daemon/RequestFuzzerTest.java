package dev.versionx.server.daemon;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class RequestFuzzerTest {
    @Test
    void aRequestThatIsCutAnywhereIsRefusedOrWhole() {
        for (int end = 0; end <= RequestFuzzer.SEED.length(); end++) {
            RequestFuzzer.fuzzerTestOneInput(
                    RequestFuzzer.SEED.substring(0, end).getBytes(StandardCharsets.UTF_8));
        }
    }
}
