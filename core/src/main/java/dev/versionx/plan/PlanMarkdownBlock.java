package dev.versionx.plan;

import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** A plan as a fenced block that can be found again among other Markdown. */
public final class PlanMarkdownBlock {
    /** How a comment about a plan starts, whether or not it holds the plan. The id and {@code -->} follow. */
    public static final String MARKER = "<!-- versionx-plan ";

    private static final Pattern BLOCK = Pattern.compile("(?msd)^```(json|text) versionx-plan *\\r?$(.*?)^```");
    /** Any fence around a JSON object, as a chat puts it among its sentences. No line of JSON starts with a fence. */
    private static final Pattern FENCED = Pattern.compile("(?md)^[ \\t]*+(?:`{3,}+|~{3,}+)[^\\n{]*+\\n\\s*+(?=\\{)");

    private static final Pattern FENCE_END =
            Pattern.compile("(?md)(?:^[ \\t]*+|(?<=\\}))(?:`{3,}+|~{3,}+)[ \\t\\r]*+$");
    private static final String AGAIN = "Give the whole comment, as plan show --format markdown wrote it.";

    private PlanMarkdownBlock() {}

    /** No line of JSON starts with a backtick, so nothing in the plan can close the fence. */
    public static String plain(Plan plan) {
        return "```json versionx-plan\n" + plan.toTree() + "\n```\n";
    }

    /** The JSON through gzip and base64. */
    public static String packed(Plan plan) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write(plan.toTree().toString().getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "```text versionx-plan\n"
                + Base64.getMimeEncoder(120, new byte[] {'\n'}).encodeToString(bytes.toByteArray()) + "\n```\n";
    }

    /** The JSON in a comment or a code fence, or nothing where the text has neither. */
    static Optional<String> find(String markdown) {
        if (!markdown.contains("```") && !markdown.contains("~~~") && !markdown.startsWith(MARKER)) {
            return Optional.empty();
        }
        List<MatchResult> blocks = BLOCK.matcher(markdown).results().limit(2).toList();
        if (blocks.size() > 1) {
            throw several();
        } else if (blocks.isEmpty() && markdown.startsWith(MARKER)) {
            throw Plan.invalid(
                    "the comment does not hold its plan, which was too large or has been cut off",
                    "Apply the plan's own file.");
        }
        return blocks.stream()
                .findFirst()
                .map(block -> block.group(1).equals("json") ? block.group(2) : unpack(block.group(2)))
                .or(() -> fenced(markdown));
    }

    private static Optional<String> fenced(String markdown) {
        Matcher start = FENCED.matcher(markdown);
        Matcher end = FENCE_END.matcher(markdown);
        if (!start.find()) {
            return Optional.empty();
        } else if (!end.find(start.end())) {
            return Optional.of(markdown.substring(start.end()));
        }
        String json = markdown.substring(start.end(), end.start());
        if (start.find(end.end())) {
            throw several();
        }
        return Optional.of(json);
    }

    private static VersionxException several() {
        return Plan.invalid("the text holds several plans", "Give one at a time.");
    }

    private static String unpack(String base64) {
        try (InputStream in = new GZIPInputStream(
                new ByteArrayInputStream(Base64.getMimeDecoder().decode(base64)))) {
            return new String(InputLimits.PLAN.read(in, "The comment's plan"), StandardCharsets.UTF_8);
        } catch (IOException | IllegalArgumentException e) {
            throw Plan.invalid("the comment's packed plan is damaged", AGAIN);
        }
    }
}
