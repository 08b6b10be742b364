package dev.versionx.tools;

import dev.versionx.plan.FleetStep;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.stream.Stream;

/** The lines of a plan across members: each member's own, under its name. */
final class FleetChangeLines {
    private FleetChangeLines() {}

    static Stream<ChangeLine> of(FleetStep step, boolean hunks) {
        if (step instanceof FleetStep.InMember member) {
            return ChangeLine.of(member.share(), hunks).stream().map(change -> placed(member, change));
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
                Wording.id(steer.action()) + " " + steer.saga().abbreviated(),
                "cannot be rolled back");
    }

    private static Stream<ChangeLine> push(String remote, String name, String detail) {
        return Stream.of(ChangeLine.bounded(ChangeLine.Type.PUSH, remote, name, null, null, null, detail, null));
    }

    private static ChangeLine placed(FleetStep.InMember member, ChangeLine change) {
        boolean inGit = change.type() == ChangeLine.Type.GIT || change.type() == ChangeLine.Type.PUSH;
        return new ChangeLine(
                change.type(),
                inGit ? change.file() : UntrustedText.line(member.place(change.file()), 400),
                inGit ? UntrustedText.line(member.member(), 200) + ": " + change.name() : change.name(),
                change.from(),
                change.to(),
                change.bump(),
                change.detail(),
                change.link(),
                change.reason(),
                change.rangeOnly());
    }
}
