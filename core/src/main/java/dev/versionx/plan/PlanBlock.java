package dev.versionx.plan;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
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
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** A plan as a fenced block that can be found again among other Markdown. */
public final class PlanBlock {
    /** How a comment about a plan starts, whether or not it holds the plan. The id and {@code -->} follow. */
    public static final String MARKER = "<!-- versionx-plan ";

    private static final int LARGEST = 64 << 20;
    private static final Pattern BLOCK = Pattern.compile("(?msd)^```(json|text) versionx-plan *\\r?$(.*?)^```");
    private static final String AGAIN = "Give the whole comment, as plan show --format markdown wrote it.";

    private PlanBlock() {}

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

    /** The JSON in a comment, or nothing where the text is no such comment. */
    static Optional<String> find(String markdown) {
        List<MatchResult> blocks = BLOCK.matcher(markdown).results().limit(2).toList();
        if (blocks.size() > 1) {
            throw Plan.invalid("the text holds several plans", "Give one comment at a time.");
        } else if (blocks.isEmpty() && markdown.startsWith(MARKER)) {
            throw Plan.invalid(
                    "the comment does not hold its plan, which was too large or has been cut off",
                    "Apply the plan's own file.");
        }
        return blocks.stream()
                .findFirst()
                .map(block -> block.group(1).equals("json") ? block.group(2) : unpack(block.group(2)));
    }

    private static String unpack(String base64) {
        try (InputStream in = new GZIPInputStream(
                new ByteArrayInputStream(Base64.getMimeDecoder().decode(base64)))) {
            byte[] json = in.readNBytes(LARGEST + 1);
            if (json.length > LARGEST) {
                throw new VersionxException(
                        ErrorCode.TOO_LARGE, "The comment's plan is larger than " + (LARGEST >> 20) + " MB", AGAIN);
            }
            return new String(json, StandardCharsets.UTF_8);
        } catch (IOException | IllegalArgumentException e) {
            throw Plan.invalid("the comment's packed plan is damaged", AGAIN);
        }
    }
}
