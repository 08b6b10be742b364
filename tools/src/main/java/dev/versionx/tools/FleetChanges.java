package dev.versionx.tools;

import dev.versionx.plan.FleetStep;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import java.util.stream.Stream;

/** The lines of a plan across members: each member's own, under its name. */
final class FleetChanges {
    private FleetChanges() {}

    static Stream<Change> of(FleetStep step, boolean hunks) {
        if (step instanceof FleetStep.InMember member) {
            return Change.of(member.share(), hunks).stream().map(change -> placed(member, change));
        } else if (step instanceof FleetStep.InstallInMembers) {
            // The shares show each install.
            return Stream.empty();
        } else if (step instanceof FleetStep.PushPointers pointers) {
            return push(
                    pointers.remote(),
                    pointers.branch(),
                    "a commit that moves " + String.join(", ", pointers.members()));
        } else if (step instanceof FleetStep.PushSubtree subtree) {
            return push(
                    "its upstream",
                    subtree.member() + ": " + subtree.branch(),
                    String.join(
                            ", ",
                            Stream.concat(Stream.of("one commit"), subtree.tags().stream())
                                    .toList()));
        }
        FleetStep.Steer steer = (FleetStep.Steer) step;
        return push(
                "the members' remotes",
                Words.id(steer.action()) + " " + steer.saga().abbreviated(),
                "cannot be rolled back");
    }

    private static Stream<Change> push(String remote, String name, String detail) {
        return Stream.of(Change.bounded(Change.Type.PUSH, remote, name, null, null, null, detail, null));
    }

    private static Change placed(FleetStep.InMember member, Change change) {
        boolean inGit = change.type() == Change.Type.GIT || change.type() == Change.Type.PUSH;
        return new Change(
                change.type(),
                inGit ? change.file() : Untrusted.line(member.place(change.file()), 400),
                inGit ? Untrusted.line(member.member(), 200) + ": " + change.name() : change.name(),
                change.from(),
                change.to(),
                change.bump(),
                change.detail(),
                change.link(),
                change.reason(),
                change.rangeOnly());
    }
}
