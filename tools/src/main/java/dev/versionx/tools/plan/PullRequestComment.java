package dev.versionx.tools.plan;

import dev.versionx.engine.Engine;
import dev.versionx.host.Context;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanMarkdownBlock;
import dev.versionx.policy.Verdict;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan as a pull request's comment: tables for the reviewer, and the plan itself for {@code apply}. */
public final class PullRequestComment {
    /** GitHub's limit, in characters. Counting bytes keeps within it however they are counted. */
    private static final int LARGEST = 65_536;

    /** The most rows for each table, from the most readable form to the shortest. */
    private static final int[] ROWS = {Integer.MAX_VALUE, 200, 50, 10};

    private static final Pattern MARKUP = Pattern.compile("[&<>\\\\`*_\\[\\]|~$!#@:.]");
    private static final int MOST_REMARKS = 10;

    private PullRequestComment() {}

    /** The tables are cut short before the plan is left out. */
    public static String of(Context context, Plan plan) {
        PlanReview review = PlanReview.of(context, plan, false);
        PlanHighlights highlights = PlanHighlights.of(Engine.STEPS.lines(plan, false));
        String plain = folded("The plan, for <code>versionx apply</code>", PlanMarkdownBlock.plain(plan));
        String packed = folded("The plan, packed, for <code>versionx apply</code>", PlanMarkdownBlock.packed(plan));
        String pointer =
                "**The plan is too large for a comment.** Apply its file, whose id is `" + review.planId() + "`.\n";
        int all = review.sections().size();
        return Stream.<Stream<String>>of(
                        Stream.of(readable(review, highlights, Integer.MAX_VALUE, all) + plain),
                        shortened(review, highlights).map(tables -> tables + packed),
                        shortened(review, highlights).map(tables -> tables + pointer))
                .flatMap(forms -> forms)
                .filter(comment -> comment.getBytes(StandardCharsets.UTF_8).length <= LARGEST)
                .findFirst()
                .orElseGet(() -> heading(review) + pointer);
    }

    /** First with fewer rows, and then with fewer files. */
    private static Stream<String> shortened(PlanReview review, PlanHighlights highlights) {
        int all = review.sections().size();
        return Stream.concat(
                Arrays.stream(ROWS).mapToObj(rows -> readable(review, highlights, rows, all)),
                IntStream.iterate(all / 2, most -> most > 0, most -> most / 2)
                        .mapToObj(most -> readable(review, highlights, 10, most)));
    }

    private static String heading(PlanReview review) {
        return PlanMarkdownBlock.MARKER + review.planId() + " -->\n### " + text(review.summary()) + "\n\n"
                + review.totals()
                + ". Plan `" + review.planId().substring(0, 12) + "` can be applied until " + review.expiresAt()
                + ".\n\n";
    }

    private static String readable(PlanReview review, PlanHighlights highlights, int mostRows, int mostSections) {
        StringBuilder out = new StringBuilder(heading(review));
        Verdict verdict = review.policy();
        if (verdict != null) {
            out.append("**Policy:** ")
                    .append(VerdictView.words(verdict.decision()))
                    .append("\n\n");
            out.append(list(verdict.findings().stream()
                    .map(finding -> "**" + Wording.id(finding.action()) + "** " + code(finding.rule()) + " "
                            + text(finding.message())
                            + (finding.liftedBy() == null ? "" : " (lifted by " + text(finding.liftedBy()) + ")"))
                    .toList()));
        } else {
            out.append("**Policy:** not judged, since the plan does not fit the checkout that wrote this comment\n\n");
        }
        out.append(highlights(highlights.first(mostRows), review.notes()));
        if (!review.glance().isEmpty()) {
            out.append("#### At a glance\n\n").append(table(review.glance(), mostRows));
        }
        review.sections().stream().limit(mostSections).forEach(section -> out.append(section(section, mostRows)));
        return out.append(more(review.sections().size() - mostSections, "file")).toString();
    }

    private static String highlights(PlanHighlights highlights, List<String> notes) {
        StringBuilder out = new StringBuilder();
        if (!highlights.majors().isEmpty()) {
            out.append("#### Major updates\n\n").append(entries(highlights.majors(), "~", Bump.MAJOR));
        }
        out.append(list(notes.stream().map(note -> "Note: " + text(note)).toList()));
        if (!highlights.heldBack().isEmpty()) {
            out.append("#### Held back\n\n");
        }
        for (PlanHighlights.Hold hold : highlights.heldBack()) {
            String rows = entries(hold.packages(), "=", null);
            out.append(
                    hold.isRoutine() && hold.packages().size() > MOST_REMARKS
                            ? folded(
                                    text(hold.title()) + ": "
                                            + Wording.count(hold.packages().size(), "package"),
                                    rows)
                            : "**" + Wording.id(hold.reason()) + "**: " + text(hold.detail()) + "\n\n" + rows);
        }
        return out.append(more(Objects.requireNonNullElse(highlights.omitted(), 0), "row"))
                .toString();
    }

    private static String entries(List<PlanHighlights.Entry> entries, String mark, @Nullable Bump bump) {
        return table(
                entries.stream()
                        .map(entry -> new PlanReview.Row(
                                mark,
                                entry.name(),
                                entry.from(),
                                entry.to(),
                                bump,
                                entry.places() + (entry.detail() == null ? "" : "; " + entry.detail()),
                                entry.link()))
                        .toList(),
                entries.size());
    }

    private static String section(PlanReview.Section section, int mostRows) {
        String action =
                section.action() == null || section.action().equals("modify") ? "" : " (" + section.action() + ")";
        String title = (section.member() == null ? text(section.title()) : code(section.title())) + action;
        String body = section.rows().isEmpty()
                ? diff(Objects.requireNonNullElse(section.diff(), ""), mostRows)
                : table(section.rows(), mostRows);
        return section.lockfile()
                ? folded(title + ": " + Wording.count(section.rows().size(), "package"), body)
                : "#### " + title + "\n\n" + body;
    }

    private static String table(List<PlanReview.Row> rows, int most) {
        return rows.stream()
                        .limit(most)
                        .map(row -> "| "
                                + String.join(
                                        " | ",
                                        row.mark().equals("!") ? "⚠️" : text(row.mark()),
                                        code(row.name()),
                                        code(row.from()),
                                        (row.mark().equals("=") && row.to() != null ? "not " : "") + code(row.to()),
                                        remarks(row))
                                + " |\n")
                        .collect(Collectors.joining("", "| | Name | From | To | |\n|---|---|---|---|---|\n", "\n"))
                + more(rows.size() - most, "row");
    }

    private static String remarks(PlanReview.Row row) {
        return Stream.of(
                        row.bump() == null ? "" : row.bump() == Bump.MAJOR ? "**major**" : Wording.id(row.bump()),
                        row.detail() == null ? "" : text(row.detail()),
                        link(row.link()))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" · "));
    }

    /** The address is its own label, so that it cannot pass for another. */
    private static String link(@Nullable String address) {
        return address != null && address.matches("https?://[\\w./@%+~:-]+") ? "<" + address + ">" : code(address);
    }

    /** Indented, so that no line of it can end the block or pass for the plan's. */
    private static String diff(String diff, int most) {
        List<String> lines = diff.lines().toList();
        String fence = "`"
                .repeat(3
                        + Pattern.compile("`+")
                                .matcher(diff)
                                .results()
                                .mapToInt(run -> run.group().length())
                                .max()
                                .orElse(0));
        return lines.isEmpty()
                ? ""
                : lines.stream()
                                .limit(most)
                                .map(line -> " " + line + "\n")
                                .collect(Collectors.joining("", " " + fence + "diff\n", " " + fence + "\n\n"))
                        + more(lines.size() - most, "line");
    }

    private static String list(List<String> items) {
        return items.isEmpty()
                ? ""
                : items.stream()
                                .limit(MOST_REMARKS)
                                .map(item -> "- " + item + "\n")
                                .collect(Collectors.joining("", "", "\n"))
                        + more(items.size() - MOST_REMARKS, "item");
    }

    private static String more(int count, String noun) {
        return count <= 0
                ? ""
                : "_Not shown: " + Wording.count(count, noun) + ". `versionx plan show` has them all._\n\n";
    }

    private static String folded(String summary, String body) {
        return "<details><summary>" + summary + "</summary>\n\n" + body.stripTrailing() + "\n\n</details>\n\n";
    }

    /** Forges find no mention, reference or link inside code. */
    private static String code(@Nullable String value) {
        return value == null || value.isEmpty() ? "" : "<code>" + escape(value) + "</code>";
    }

    /** Forges look for mentions and references after they decode entities, so a zero-width space breaks those. */
    private static String text(String prose) {
        return escape(prose).replaceAll("&#(64|35|33);(?=\\w)", "$0&#8203;");
    }

    /** A dot or a colon is markup only where it would start a link. */
    private static String escape(String value) {
        String line = UntrustedText.line(value, 1200);
        return MARKUP.matcher(line).replaceAll(match -> {
            char sign = line.charAt(match.start());
            boolean plain = (sign == '.' && !line.regionMatches(true, match.start() - 3, "www", 0, 3))
                    || (sign == ':' && !line.startsWith("//", match.end()));
            return plain ? String.valueOf(sign) : "&#" + (int) sign + ";";
        });
    }
}
