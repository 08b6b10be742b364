package dev.versionx.policy;

import dev.versionx.registry.Dependency;
import dev.versionx.text.Position;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One kind of rule. It is a record whose components are that kind's own keys in the policy file. */
interface RuleCheck {
    /** Breaches that differ only in their subjects make one finding. */
    record Breach(
            RuleSubject subject, String message, @Nullable String file, boolean ofRequirement) {
        Breach(RuleSubject subject, String message) {
            this(subject, message, subject.file(), true);
        }

        /** Where the requirement stands, if the breach is one of a requirement. */
        @Nullable
        Integer line() {
            List<RuleSubject.Move> moves = subject instanceof RuleSubject.Act act
                    ? act.moves()
                    : subject instanceof RuleSubject.Move move ? List.of(move) : List.of();
            return moves.stream()
                    .flatMap(move -> Stream.ofNullable(move.dependency())
                            .map(Dependency::site)
                            .filter(site -> ofRequirement && site.manifest().equals(file))
                            .flatMap(site -> move.open().files().peek(site.manifest()).stream()
                                    .map(text -> Position.of(text.text(), site.offset())
                                            .line())))
                    .findFirst()
                    .orElse(null);
        }

        Breach in(String other) {
            return new Breach(subject, message, other, false);
        }
    }

    /** {@code subjects} are those in the rule's scope. */
    Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects);

    /** What it objects to, as the end of a sentence that starts with "Denies". */
    String describe();

    /** Whether it says anything of a workspace as it stands. */
    default boolean judgesWorkspace() {
        return false;
    }

    /** Throws {@link IllegalArgumentException} for a value that has the right type and still makes no sense. */
    default void validate() {}

    static Stream<RuleSubject.Move> moves(List<RuleSubject> subjects, boolean transitive) {
        return subjects.stream()
                .filter(RuleSubject.Move.class::isInstance)
                .map(RuleSubject.Move.class::cast)
                .filter(move -> transitive || move.isPrimary());
    }

    static Stream<RuleSubject.Act> acts(List<RuleSubject> subjects) {
        return subjects.stream().filter(RuleSubject.Act.class::isInstance).map(RuleSubject.Act.class::cast);
    }

    /** A fault of the whole plan lies with all that the plan is for, so a waiver must cover each. */
    static Stream<Breach> ofPlan(List<RuleSubject> subjects, String message) {
        boolean anyPrimary = subjects.stream().anyMatch(RuleSubject::isPrimary);
        return subjects.stream()
                .filter(subject -> subject.isPrimary() || !anyPrimary)
                .map(subject -> new Breach(subject, message, null, false));
    }
}
