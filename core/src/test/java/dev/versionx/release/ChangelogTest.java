package dev.versionx.release;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangelogTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '' | # app~~NEW~
            '# app~~## 1.0.0~old~' | # app~~NEW~~## 1.0.0~old~
            '## 1.0.0~' | NEW~~## 1.0.0~
            '# Log~~Intro.~~## [Unreleased]~~- x~~## [1.0.0] - 2020~' | # Log~~Intro.~~## [Unreleased]~~- x~~NEW~~## [1.0.0] - 2020~
            '# Log~```~## 0.1.0~```~~v1.0.0~------~' | # Log~```~## 0.1.0~```~~NEW~~v1.0.0~------~
            '# Log' | # Log~~NEW~
            'just notes' | NEW~~just notes
            """)
    void anEntryGoesAboveTheNewestRelease(String before, String after) {
        assertThat(Changelog.withEntry(before.replace('~', '\n'), "app", "NEW")).isEqualTo(after.replace('~', '\n'));
    }

    @Test
    void aCommitMessageStaysText() {
        assertThat(Changelog.literal("# <img src=x> [a](b) \u001b[31m`List<T>` my_name `<b>\n## 9.9.9"))
                .isEqualTo("\\# \\<img src=x\\> \\[a\\](b) `List<T>` my_name \\`\\<b\\> ## 9.9.9");
    }
}
