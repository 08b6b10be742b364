package dev.versionx.saga;

import dev.versionx.git.RepositoryChecks;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Writes each member's status line: which parts of its release were pushed, and which were withdrawn. */
final class MemberReports {
    private MemberReports() {}

    /** What the step alone tells. A compensation knows more, and uses {@link #withdrawn}. */
    static String of(Progression.Stage step, Progression.@Nullable Offer offer, String branch, boolean inDoubt) {
        if (offer == null) {
            return "nothing was pushed";
        }
        String release = name(offer);
        return switch (step) {
            case PENDING, COMMITTING -> "nothing was pushed";
            case COMMITTED -> release + " is made, and not pushed";
            case PUSHING -> "the push of " + release + " has begun, and may have landed";
            case PUSHED -> pushed(offer) + " to " + branch;
            case COMPENSATING -> pushed(offer) + ", and may still be public";
            case TAKEN_BACK ->
                (inDoubt ? "the push of " + release + " had not landed" : "nothing was pushed")
                        + "; the checkout is as it was";
            case REVERTED -> withdrawn(offer, branch, List.of(), offer.made(), false);
            case TAGS_DELETED -> withdrawn(offer, branch, List.of(), false, offer.made());
            case MARKED_FAILED -> pushed(offer) + "; it stays public, since on_failure is mark-failed";
        };
    }

    /**
     * @param tagsLeft those of the offer's tags that the remote still has
     * @param commitLeft whether the branch has the release commit, and no revert of it
     */
    static String withdrawn(
            Progression.Offer offer, String branch, Collection<String> tagsLeft, boolean reverted, boolean commitLeft) {
        List<String> facts = new ArrayList<>();
        int all = offer.tags().size();
        if (tagsLeft.size() == all && all > 0) {
            facts.add((all == 1 ? "the tag is" : "the tags are") + " still public");
        } else if (!tagsLeft.isEmpty()) {
            facts.add("the tags are deleted but for " + RepositoryChecks.some(tagsLeft) + ",");
        } else if (all > 0) {
            facts.add((all == 1 ? "the tag is" : "the tags are") + " deleted");
        }
        facts.add(
                reverted
                        ? "a revert is on " + branch
                        : commitLeft
                                ? "the release commit is still on " + branch
                                : branch + " has no release commit to revert");
        return pushed(offer) + "; " + String.join(" and ", facts);
    }

    private static String pushed(Progression.Offer offer) {
        return name(offer) + (offer.tags().size() > 1 ? " were pushed" : " was pushed");
    }

    private static String name(Progression.Offer offer) {
        return offer.tags().isEmpty()
                ? "the commit "
                        + offer.commit()
                                .substring(0, Math.min(12, offer.commit().length()))
                : RepositoryChecks.some(new TreeSet<>(offer.tags().keySet()));
    }
}
