package dev.versionx.tools.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.tools.view.StyledText.Span;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextLayoutTest {
    @ParameterizedTest
    @ValueSource(ints = {16, 33, 80})
    void foldingKeepsEveryCharacterWithinTheWidth(int columns) {
        StyledText report = new StyledText()
                .table("  ", List.of(cells("left-pad", "依存関係".repeat(12), "a long note ".repeat(9), "x".repeat(100))));

        StyledText fitted = report.fitted(columns);

        assertThat(fitted.lines())
                .allSatisfy(line -> assertThat(TextLayout.width(line)).isLessThanOrEqualTo(columns));
        assertThat(fitted.text()).isEqualToIgnoringWhitespace(report.text());
        assertThat(report.fitted(0).text()).isEqualTo(report.text());
    }

    @Test
    void aCellThatDoesNotFitMovesDownWhole() {
        assertThat(new StyledText()
                        .table("", List.of(cells("react", "^18.0.0", "runs install scripts")))
                        .fitted(30)
                        .text())
                .isEqualTo("react  ^18.0.0\n    runs install scripts");
    }

    @Test
    void aTablesWidestColumnGivesWay() {
        assertThat(TextLayout.table(List.of(cells("a", "0123456789", "end"), cells("名", "0", "")), 14))
                .extracting(row -> row.stream().map(Span::text).collect(Collectors.joining()))
                .containsExactly("a   0123…  end", "名  0         ");
    }

    private static List<Span> cells(String... texts) {
        return Arrays.stream(texts).map(StyledText.Style.PLAIN::of).toList();
    }
}
