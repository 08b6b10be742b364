package dev.versionx.prompts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PromptsTest {
    private final Prompt review = Prompts.find("review_plan").orElseThrow();

    @Test
    void everyPromptUsesExactlyTheArgumentsThatItDeclares() {
        assertThat(Prompts.all()).hasSize(5).allSatisfy(prompt -> {
            Map<String, String> values = prompt.arguments().stream()
                    .collect(Collectors.toMap(Prompt.Argument::name, argument -> "<" + argument.name() + ">"));
            String text = prompt.render(values);
            assertThat(text).contains(values.values()).doesNotContain("{{").hasLineCount((int)
                    prompt.template().lines().count());
        });
    }

    @Test
    void aLineAboutASkippedArgumentIsLeftOut() {
        assertThat(review.render(Map.of("plan_id", "abc123", "cwd", " ")))
                .contains("plan abc123.")
                .doesNotContain("cwd");
    }

    @Test
    void aValueIsNeverReadAsATemplate() {
        assertThat(review.render(Map.of("plan_id", "$1\\{{cwd}}", "cwd", "/app")))
                .contains("plan $1\\{{cwd}}.");
    }

    @Test
    void aMissingOrUnknownArgumentIsNamed() {
        assertThatThrownBy(() -> review.render(Map.of())).hasMessageContaining("needs the argument plan_id");
        assertThatThrownBy(() -> review.render(Map.of("plan", "x"))).hasMessageContaining("plan_id, cwd, and not plan");
    }

    @Test
    void otherTextFilesAreNotPrompts() {
        assertThat(Prompts.find("instructions")).isEmpty();
    }

    @Test
    void aReadOnlyServerSaysHowToApply() {
        assertThat(Prompts.instructions(true))
                .startsWith(Prompts.instructions(false))
                .contains("versionx apply");
        assertThat(Prompts.instructions(false)).doesNotContain("read-only");
    }
}
