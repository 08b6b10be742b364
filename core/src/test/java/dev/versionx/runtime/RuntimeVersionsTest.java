package dev.versionx.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.runtime.catalog.Installers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuntimeVersionsTest {
    private static final RuntimeInstaller NODE = Installers.builtIn("node").orElseThrow();
    private static final List<Offer> OFFERS = RuntimeVersions.sorted(Stream.concat(
            Stream.of(
                    new Offer("18.20.4", true, List.of("lts", "lts/hydrogen")),
                    new Offer("20.9.0", true, List.of("lts", "lts/iron")),
                    new Offer("20.10.0", true, List.of("lts", "lts/iron"))),
            Stream.of("1.2.9", "1.20.0", "1.20", "1.20.5", "21.0.3", "21.1.0", "22.0.0-rc.1", "ref-main")
                    .map(Offer::of)));

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        1.2;1.2.9
        1.20;1.20
        prefix:1.20;1.20.5
        latest:20;20.10.0
        v20;20.10.0
        latest;21.1.0
        lts;20.10.0
        lts/*;20.10.0
        lts/Hydrogen;18.20.4
        lts-iron;20.10.0
        lts!-2;18.20.4
        latest!-0.1;21.0.3
        ^20.9;20.10.0
        ~20.9.0;20.9.0
        >=18 <20;18.20.4
        >=1.2,<1.20;1.2.9
        18 || 20;20.10.0
        21.0.x;21.0.3
        *;21.1.0
        22.0.0-rc.1;22.0.0-rc.1
        ref:main;ref-main
        22;
        2;
        lts/jod;
        """)
    void aRequestMeansTheNewestVersionThatFits(String wanted, @Nullable String version) {
        assertThat(RuntimeVersions.isRequest(wanted)).isTrue();
        assertThat(RuntimeVersions.pick(NODE, wanted, OFFERS, OFFERS)).isEqualTo(Optional.ofNullable(version));
    }

    @Test
    void numbersCountAsNumbersAndPrereleasesComeFirst() {
        List<String> ordered = List.of(
                "1.9",
                "1.21beta1",
                "1.21rc2",
                "1.21rc10",
                "1.21",
                "1.21.0",
                "3.13.0a7",
                "3.13.0",
                "21.0.4+7",
                "21.0.4+10",
                "21.0.4.1+1",
                "99999999999999999999.1");
        List<String> shuffled = new ArrayList<>(ordered);
        Collections.reverse(shuffled);
        assertThat(shuffled.stream().sorted(RuntimeVersions.ORDER)).containsExactlyElementsOf(ordered);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "^", ">=abc", "../20", "20 21", "{{env.X}}", "path:", "-20", "20\u0007x"})
    void whatIsNoFormIsRefused(String text) {
        assertThat(RuntimeVersions.isRequest(text)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pypy3.9-7.3.11-src", "miniconda3-latest", "pypy-stm-2.5.1", "main", "2.7c1"})
    void whatAsdfLeavesOutOfLatestIsNotStable(String version) {
        assertThat(Offer.of(version).stable()).isFalse();
    }
}
