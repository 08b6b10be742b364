package dev.versionx.tools.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.step.ChangeLine;
import dev.versionx.text.Wording;
import dev.versionx.tools.operation.ResultPager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a reader needs first: the major updates, and what was held back. Each move and each reason is given once. */
public record PlanHighlights(
        @OmitEmpty List<Entry> majors,

        @JsonPropertyDescription("By reason, the most pressing first.") @OmitEmpty
        List<Hold> heldBack,

        @JsonPropertyDescription("How many did not fit this page. They are among the changes.") @Nullable
        Integer omitted) {

    private static final int MOST_FILES = 3;

    /** What the user must act on comes before what the user asked for. */
    private static final List<Reason> PRESSING =
            List.of(Reason.LOOKUP, Reason.RESOLVER, Reason.PATCHED, Reason.GROUP, Reason.ENGINES, Reason.DEPRECATED);

    private static final String TOO_YOUNG = ", which is within the minimum age";

    /** The same move, or the same version held back, in any number of files. */
    record Entry(
            String name,
            @Nullable String from,
            @Nullable String to,
            List<String> files,

            @JsonPropertyDescription("How many other files have it too.") @Nullable
            Integer moreFiles,

            @Nullable String detail,
            @Nullable String link) {
        private static Entry of(List<ChangeLine> same, @Nullable String detail) {
            ChangeLine first = same.get(0);
            List<String> files = same.stream().map(ChangeLine::file).distinct().toList();
            return new Entry(
                    String.valueOf(first.name()),
                    first.from(),
                    first.to(),
                    files.stream().limit(MOST_FILES).toList(),
                    files.size() > MOST_FILES ? files.size() - MOST_FILES : null,
                    detail,
                    first.link());
        }

        String places() {
            return moreFiles == null
                    ? String.join(", ", files)
                    : "in " + Wording.count(files.size() + moreFiles, "file");
        }

        private List<@Nullable String> key() {
            return Arrays.asList(name, from, to, detail);
        }
    }

    /** In its packages, {@code from} is the version that is kept and {@code to} the one that is not taken. */
    record Hold(Reason reason, String detail, List<Entry> packages) {
        /** Whether it is only what the request or a limit asked for. */
        boolean isRoutine() {
            return reason == Reason.MAJOR || reason == Reason.MINOR;
        }

        String title() {
            return Wording.id(reason) + ": " + detail;
        }
    }

    /** A held-back change's text, as the part that others can share and the part that is its own. */
    private record Cause(
            Reason reason, String shared, @Nullable String own) {
        static Cause of(ChangeLine held) {
            Reason reason = Objects.requireNonNull(held.reason());
            String text = String.valueOf(held.detail()).replaceFirst("^\\w+: ?", "");
            return reason == Reason.MIN_AGE && text.endsWith(TOO_YOUNG)
                    ? new Cause(reason, "within the minimum age", text.substring(0, text.length() - TOO_YOUNG.length()))
                    : new Cause(reason, text, null);
        }
    }

    static PlanHighlights of(List<ChangeLine> changes) {
        List<Entry> majors = grouped(changes.stream().filter(majorIn(changes)).toList(), PlanHighlights::key).stream()
                .map(same -> Entry.of(same, same.get(0).detail()))
                .toList();
        return new PlanHighlights(majors, holds(changes), null);
    }

    static List<Hold> holds(List<ChangeLine> changes) {
        List<ChangeLine> held = changes.stream()
                .filter(change -> change.reason() != null)
                .sorted(Comparator.comparingInt(change -> rank(Cause.of(change).reason())))
                .toList();
        return grouped(
                        held,
                        change -> List.of(
                                Cause.of(change).reason(), Cause.of(change).shared()))
                .stream()
                .map(sharing -> new Hold(
                        Cause.of(sharing.get(0)).reason(),
                        Cause.of(sharing.get(0)).shared(),
                        grouped(sharing, PlanHighlights::key).stream()
                                .map(same ->
                                        Entry.of(same, Cause.of(same.get(0)).own()))
                                .toList()))
                .toList();
    }

    /** Lower is more pressing. */
    public static int rank(Reason reason) {
        return switch (reason) {
            case MAJOR, MINOR -> PRESSING.size() + 1;
            case IGNORED -> PRESSING.size() + 2;
            default -> PRESSING.contains(reason) ? PRESSING.indexOf(reason) : PRESSING.size();
        };
    }

    /** The order of pages: majors, what was held back, and then the rest as the plan has it. */
    static List<ChangeLine> pressingFirst(List<ChangeLine> changes) {
        return changes.stream()
                .sorted(Comparator.comparingInt(change -> isMajorRequirement(change)
                        ? -1
                        : change.reason() == null ? Integer.MAX_VALUE : rank(change.reason())))
                .toList();
    }

    /** A lockfile's majors follow from those of the requirements, and count only where no requirement changes. */
    private static Predicate<ChangeLine> majorIn(List<ChangeLine> changes) {
        ChangeLine.Type type = changes.stream().anyMatch(change -> change.type() == ChangeLine.Type.DEPENDENCY)
                ? ChangeLine.Type.DEPENDENCY
                : ChangeLine.Type.LOCKED;
        return change -> change.type() == type && change.bump() == Bump.MAJOR;
    }

    private static boolean isMajorRequirement(ChangeLine change) {
        return change.type() == ChangeLine.Type.DEPENDENCY && change.bump() == Bump.MAJOR;
    }

    boolean hasAny() {
        return !majors.isEmpty() || !heldBack.isEmpty();
    }

    /** The changes of which this does not say everything. A lockfile keeps all its rows. */
    List<ChangeLine> remaining(List<ChangeLine> changes) {
        Set<List<?>> moves = new HashSet<>();
        majors.stream()
                .filter(major -> major.moreFiles() == null)
                .forEach(major -> major.files().forEach(file -> moves.add(List.of(file, major.key()))));
        Set<List<?>> holds = new HashSet<>();
        heldBack.forEach(hold -> hold.packages()
                .forEach(entry -> holds.add(Arrays.asList(
                        new Cause(hold.reason(), hold.detail(), entry.detail()),
                        entry.name(),
                        entry.from(),
                        entry.to()))));
        return changes.stream()
                .filter(change -> change.reason() == null
                        ? !isMajorRequirement(change) || !moves.contains(List.of(change.file(), key(change)))
                        : !holds.contains(Arrays.asList(Cause.of(change), change.name(), change.from(), change.to())))
                .toList();
    }

    /** Cut to about this many bytes of JSON. Majors and holds share the room, so that neither hides the other. */
    PlanHighlights within(int bytes) {
        PlanHighlights cut = first(Math.min(bytes / 40, Math.max(majors.size(), countHeld())));
        for (int most = Math.max(cut.majors.size(), cut.countHeld()); most > 1 && ResultPager.size(cut) > bytes; ) {
            most = most * 9 / 10;
            cut = first(most);
        }
        return cut;
    }

    /** With at most this many majors, and as many packages held back. */
    PlanHighlights first(int most) {
        List<Hold> holds = new ArrayList<>();
        int room = most;
        for (Hold hold : heldBack) {
            List<Entry> packages = hold.packages().stream().limit(room).toList();
            room -= packages.size();
            if (!packages.isEmpty()) {
                holds.add(new Hold(hold.reason(), hold.detail(), packages));
            }
        }
        int left = Math.max(0, majors.size() - most) + Math.max(0, countHeld() - most);
        return new PlanHighlights(majors.stream().limit(most).toList(), holds, left == 0 ? null : left);
    }

    private int countHeld() {
        return heldBack.stream().mapToInt(hold -> hold.packages().size()).sum();
    }

    private static List<@Nullable String> key(ChangeLine change) {
        return Arrays.asList(change.name(), change.from(), change.to(), change.detail());
    }

    private static Collection<List<ChangeLine>> grouped(List<ChangeLine> changes, Function<ChangeLine, Object> key) {
        return changes.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
