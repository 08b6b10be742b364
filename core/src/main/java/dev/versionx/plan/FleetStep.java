package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The steps of a plan across members. None holds a path or an address: apply looks members up by name. */
public sealed interface FleetStep extends Step.Task {
    /** One member's share, which that member's prerequisites bind and its own policy judges. */
    @JsonTypeName("in_member")
    record InMember(
            String description,
            String effect,
            String member,

            @JsonPropertyDescription("A whole plan, for the member's own directory.")
            JsonNode plan,

            @JsonPropertyDescription("What is left to do after a saga.") @Nullable
            FollowUp followUp)
            implements FleetStep {
        public static InMember of(String member, Plan plan) {
            return new InMember(
                    "In " + member + ": " + plan.summary(),
                    "Has " + Wording.count(plan.steps().size(), "step"),
                    member,
                    plan.toTree(),
                    null);
        }

        public InMember with(@Nullable FollowUp later) {
            return new InMember(description, effect, member, plan, later);
        }

        public Plan share() {
            Plan share = Plan.fromJson(plan);
            if (share.root() != Root.WORKSPACE || !share.steps(FleetStep.class).isEmpty()) {
                throw Plan.invalid(
                        "the share of " + UntrustedText.quote(member) + " reaches outside that member",
                        "Make the plan again.");
            }
            return share;
        }

        /** One of the member's paths, as people are shown it. */
        public String place(String path) {
            return member.equals(".") ? path : member + "/" + path;
        }

        @Override
        public boolean permanent() {
            return false;
        }

        @Override
        public String label() {
            return "the changes in " + member;
        }

        @Override
        public boolean fits(Root root) {
            return root == Root.WORKSPACE || root == Root.DATA;
        }
    }

    /** Runs the steps of these members' shares that install dependencies, once every member's files are written. */
    @JsonTypeName("install_in_members")
    record InstallInMembers(String description, String effect, List<String> members) implements FleetStep {
        public static InstallInMembers of(List<String> members) {
            return new InstallInMembers(
                    "Install the dependencies of " + Wording.count(members.size(), "member"),
                    "Runs their package managers, which cannot be rolled back",
                    List.copyOf(members));
        }

        @Override
        public boolean permanent() {
            return true;
        }

        @Override
        public String label() {
            return "the install of the dependencies of " + Wording.count(members.size(), "member");
        }

        @Override
        public boolean fits(Root root) {
            return root == Root.WORKSPACE || root == Root.DATA;
        }
    }

    /** A step of a saga that sends something out. */
    sealed interface Outbound extends FleetStep {
        @Override
        default boolean permanent() {
            return true;
        }

        @Override
        default boolean needsPerson() {
            return true;
        }
    }

    /** Commits, in the outer repository, that these submodules are at their releases, and pushes that. */
    @JsonTypeName("push_pointers")
    record PushPointers(
            String description, String effect, String remote, String branch, String parent, List<String> members)
            implements Outbound {
        public static PushPointers of(String remote, String branch, String parent, List<String> members) {
            return new PushPointers(
                    "Point " + Wording.count(members.size(), "submodule") + " at their releases",
                    "Commits to " + branch + ", and pushes it to " + remote,
                    remote,
                    branch,
                    parent,
                    List.copyOf(members));
        }

        @Override
        public String label() {
            return "the push of the submodules' pointers to " + remote;
        }
    }

    /** Sends a subtree, as the release leaves it, to its upstream repository as one commit on {@code parent}. */
    @JsonTypeName("push_subtree")
    record PushSubtree(
            String description,
            String effect,
            String member,
            String branch,
            String parent,
            String message,
            @OmitEmpty List<String> tags)
            implements Outbound {
        public static PushSubtree of(String member, String branch, String parent, String message, List<String> tags) {
            return new PushSubtree(
                    "Send " + member + " upstream",
                    "Pushes one commit to " + branch + ", and " + Wording.count(tags.size(), "tag"),
                    member,
                    branch,
                    parent,
                    message,
                    List.copyOf(tags));
        }

        @Override
        public String label() {
            return "the push of " + member + " to its upstream";
        }
    }

    /** Takes a saga that has stopped to one of its two ends. */
    @JsonTypeName("steer_saga")
    record Steer(String description, String effect, Digest saga, Course action) implements Outbound {
        public static Steer of(Digest saga, Course action) {
            return new Steer(
                    (action == Course.RESUME ? "Resume" : "Compensate") + " the saga " + saga.abbreviated(),
                    action == Course.RESUME
                            ? "Pushes what the remotes lack"
                            : "Takes back what was pushed, as the policy says",
                    saga,
                    action);
        }

        @Override
        public String label() {
            return "pushes to " + Wording.id(action) + " the saga " + saga.abbreviated();
        }
    }

    enum Course {
        RESUME,
        COMPENSATE
    }
}
