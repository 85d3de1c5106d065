// The commands on maps of groups, subgroups and pairs of lattices.
#include "commands.hpp"

namespace smith::cli {
namespace {

using NamedParts = std::initializer_list<std::pair<std::string, Subquotient&>>;

GroupQuestion group_question_of(const Session& session) { return {side_of(session), session.has("--generators")}; }

Status print_subquotients(Session& session, NamedParts parts, const std::optional<Integer>& index = std::nullopt) {
    JsonObject* object = session.json();
    for (const auto& [name, part] : parts) {
        if (object == nullptr) {
            session.out() << name << " = " << part.group.to_string() << '\n';
            continue;
        }
        JsonObject item(object->key(name));
        describe_group(item, part.group);
        item.close();
    }
    if (index && object != nullptr) object->string("index", index->to_string());
    if (index && object == nullptr)
        session.out() << "index = " << (*index == 0 ? "infinite" : index->to_string()) << '\n';
    if (!session.has("--generators")) return Status::done;
    for (const auto& [name, part] : parts) session.print(name + "_generators", std::move(part.generators));
    return Status::done;
}

Status run_map(Session& session) {
    if (session.has("--preimages")) refuse_options(session, {"--generators"}, "cannot go with --preimages");
    session.open_output();
    const AnyMatrix source = session.read(session.value("SOURCE"));
    const AnyMatrix target = session.read(session.value("TARGET"));
    const AnyMatrix f = session.read(session.value("F"));
    if (session.has("--preimages")) {
        const AnyMatrix elements = session.read(session.value("--preimages"));
        return print_solutions(session, preimages(source, target, f, elements, side_of(session), session.options()),
                               "preimages");
    }
    Homomorphism map = homomorphism(source, target, f, group_question_of(session), session.options());
    return print_subquotients(session, {{"kernel", map.kernel}, {"image", map.image}, {"cokernel", map.cokernel}});
}

Status run_subgroup(Session& session) {
    if (session.has("--members")) refuse_options(session, {"--generators", "B"}, "cannot go with --members");
    session.open_output();
    const AnyMatrix relations = session.read(session.value("FILE"));
    const AnyMatrix h = session.read(session.value("A"));
    if (session.has("--members")) {
        const AnyMatrix elements = session.read(session.value("--members"));
        return print_solutions(session, membership(relations, h, elements, side_of(session), session.options()),
                               "members");
    }
    if (!session.has("B")) {
        Subgroup found = subgroup(relations, h, group_question_of(session), session.options());
        return print_subquotients(session, {{"subgroup", found.subgroup}, {"quotient", found.quotient}}, found.index);
    }
    const AnyMatrix k = session.read(session.value("B"));
    SubgroupPair pair = subgroup_pair(relations, h, k, group_question_of(session), session.options());
    return print_subquotients(
        session, {{"sum", pair.sum}, {"intersection", pair.intersection}, {"quotient", pair.quotient}}, pair.index);
}

Status run_intersect(Session& session) {
    session.open_output();
    const AnyMatrix a = session.read(session.value("A"));
    const AnyMatrix b = session.read(session.value("B"));
    session.print_alone("basis", intersect(a, b, session.options()));
    return Status::done;
}

constexpr Parameter generators_in_rows{Parameter::flag, "--generators",
                                       "Give generators, a row for each cyclic summand"};

}  // namespace

Command map_command() {
    return {"map",
            "The kernel, image and cokernel of a homomorphism",
            {{Parameter::operand, "SOURCE", "The relations of the source, in columns"},
             {Parameter::operand, "TARGET", "The relations of the target, in columns"},
             {Parameter::operand, "F", "Column j is the image of generator j"},
             {Parameter::flag, "--rows", "The relations and the images are rows"},
             generators_in_rows,
             {Parameter::option, "--preimages", "Instead give a preimage of each row of this file, or none", "FILE"},
             parameter::output,
             parameter::to},
            run_map};
}

Command subgroup_command() {
    return {"subgroup",
            "A subgroup with its quotient, or the sum and intersection of two",
            {{Parameter::operand, "FILE", "The relations of the group, in columns"},
             {Parameter::operand, "A", "Elements that generate a subgroup, in rows"},
             {Parameter::optional_operand, "B", "Those of a second subgroup"},
             {Parameter::flag, "--rows", "The relations are rows"},
             generators_in_rows,
             {Parameter::option, "--members", "Instead give each row of this file in terms of the rows of A, or none",
              "FILE"},
             parameter::output,
             parameter::to},
            run_subgroup};
}

Command intersect_command() {
    return {"intersect",
            "The Hermite basis of the intersection of two row lattices",
            {{Parameter::operand, "A", "Rows that generate a lattice"},
             {Parameter::operand, "B", "Rows that generate another"},
             parameter::output,
             parameter::to},
            run_intersect};
}

}  // namespace smith::cli
