//! Bipartite matching that either covers the left side or shows why nothing can.

use super::{Budget, Exhausted, flow::Network};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matching {
    /// Each left node's partner.
    Complete(Vec<usize>),
    /// Hall's obstacle: these left nodes have only those fewer right nodes between them.
    Crowded { left: Vec<usize>, right: Vec<usize> },
}

/// `choices` lists, for each left node, its neighbours among `0..right_nodes`, best liked first.
pub fn match_left(
    choices: &[Vec<usize>],
    right_nodes: usize,
    budget: &Budget,
) -> Result<Matching, Exhausted> {
    budget.afford(choices.iter().map(|choice| choice.len() as u64).sum(), Network::BYTES_PER_ARC)?;
    let first_right = choices.len();
    let (source, sink) = (first_right + right_nodes, first_right + right_nodes + 1);
    let mut network = Network::new(sink + 1);
    let mut arcs = Vec::new();
    for (left, choice) in choices.iter().enumerate() {
        network.arc(source, left, 1);
        // Never the bottleneck, so the minimum cut holds every neighbour of its left nodes.
        arcs.extend(choice.iter().map(|&right| (right, network.arc(left, first_right + right, 2))));
    }
    for right in 0..right_nodes {
        network.arc(first_right + right, sink, 1);
    }
    if network.saturate(source, sink, budget)? == choices.len() as u64 {
        let used = arcs.into_iter().filter(|&(_, arc)| network.flow(arc) > 0);
        return Ok(Matching::Complete(used.map(|(right, _)| right).collect()));
    }
    let reached = network.distances(source, budget)?;
    Ok(Matching::Crowded {
        left: (0..first_right).filter(|&left| reached[left].is_some()).collect(),
        right: (0..right_nodes).filter(|&right| reached[first_right + right].is_some()).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::ample_budget;

    #[test]
    fn an_early_choice_gives_way_to_a_node_with_no_other() {
        assert_eq!(
            match_left(&[vec![0, 1], vec![0]], 2, &ample_budget()),
            Ok(Matching::Complete(vec![1, 0]))
        );
    }

    #[test]
    fn an_obstacle_names_only_the_nodes_that_compete() {
        let choices = [vec![0, 1], vec![2, 3], vec![1], vec![0]];
        let expected = Matching::Crowded { left: vec![0, 2, 3], right: vec![0, 1] };
        assert_eq!(match_left(&choices, 4, &ample_budget()), Ok(expected));
    }
}
