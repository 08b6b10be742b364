package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.testing.Tools;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** pnpm 12, which is a native program with its settings in YAML and a minimum age of its own. */
class NativePnpmIT extends PnpmIT {
    @Override
    void setUp() {
        addToPath(platformPackage(Tools.npm("pnpm@12.30.1").resolve("node_modules/@pnpm")));
        writeInHome(".config/pnpm/config.yaml", "minimumReleaseAge: 0\nupdateNotifier: false\n");
    }

    @Override
    String overriding(String entries) {
        sandbox.write("pnpm-workspace.yaml", "overrides: " + entries + "\n");
        return "'private': true";
    }

    @Test
    void itsOwnMinimumAgeHoldsWhenOursIsOff() {
        writeInHome(".config/pnpm/config.yaml", "updateNotifier: false\n");
        installLib();
        registry.publish("lib", "1.1.0").publish("lib", "1.2.0", "{}", Instant.now());

        applyAndInstall(core().update(LATEST.minAge(Duration.ZERO)));

        assertThat(loaded(".", "lib")).isEqualTo("1.1.0");
    }
}
