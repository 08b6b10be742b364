package dev.versionx.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PatchTest {
    @Test
    void anyPatchSurvivesItsTextFormAndItsReverseTakesItBack() {
        Random random = new Random(20_261_221);
        for (int i = 0; i < 3000; i++) {
            String before = text(random);
            String after = text(random);
            Patch patch =
                    Patch.parse(Patch.between(before, after, random.nextInt(3)).toString());
            assertThat(patch.applyTo(before)).contains(after);
            assertThat(Patch.parse(patch.reversed().toString()).applyTo(after)).contains(before);
        }
    }

    private static String text(Random random) {
        List<String> lines = List.of("a", "b", "", "-c", "+d", "@@ -1,1 +1,1 @@", "\\ No newline at end of file");
        return random.ints(random.nextInt(12), 0, lines.size())
                .mapToObj(lines::get)
                .collect(Collectors.joining("\n"));
    }

    @Test
    void aPatchDoesNotApplyAtAnotherLine() {
        assertThat(Patch.between("a\nb\n", "a\nc\n", 1).applyTo("x\na\nb\n")).isEmpty();
    }

    @Test
    void wrongLineCountsAreRefused() {
        assertThatThrownBy(() -> Patch.parse("@@ -1,2 +1,1 @@\n-a\n+b\n")).hasMessageContaining("line counts");
    }
}
