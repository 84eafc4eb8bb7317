package result

import "github.com/wavedim/wavedim/topology"

// Problem is a [topology.Spec] as saved. In a [Run] its links, connections and
// users also carry their share of the answer.
type Problem struct {
	Assignment  topology.Assignment `json:"assignment,omitempty"`
	Holding     topology.Holding    `json:"holding,omitempty"`
	Percent     bool                `json:"percent,omitempty"` // the user wrote the targets in percent
	Converters  []string            `json:"converters"`
	Prices      *Prices             `json:"prices,omitempty"`
	Ingress     *Ingress            `json:"ingress,omitempty"`
	Nodes       []Node              `json:"nodes"`
	Links       []Link              `json:"links"`
	Connections []Connection        `json:"connections,omitzero"`
	Users       []User              `json:"users,omitzero"`

	Failures *Failures `json:"failures,omitempty"`
	Risks    []Risk    `json:"risks,omitempty"`
	Periods  []Period  `json:"periods,omitempty"`
	Detours  []Detour  `json:"detours,omitempty"`
}

// Prices is [topology.Prices] as saved.
type Prices struct {
	Currency        string  `json:"currency"`
	PerWavelength   float64 `json:"per_wavelength"`
	PerWavelengthKm float64 `json:"per_wavelength_km"`
	PerSlot         float64 `json:"per_slot"`
	PerLink         float64 `json:"per_link"`
	PerConverter    float64 `json:"per_converter,omitempty"`
}

// Ingress describes a switch, but for its users.
type Ingress struct {
	Converters bool    `json:"converters"`
	RetryDelay float64 `json:"retry_delay"`
}

// A Node has a longitude and latitude, or an X and Y, or neither.
type Node struct {
	Name      string   `json:"name"`
	Longitude *float64 `json:"longitude,omitempty"`
	Latitude  *float64 `json:"latitude,omitempty"`
	X         *float64 `json:"x,omitempty"`
	Y         *float64 `json:"y,omitempty"`
}

// A Link is a link or, without From and To, an output port.
type Link struct {
	ID          string   `json:"id"`
	From        string   `json:"from,omitempty"`
	To          string   `json:"to,omitempty"`
	Duplex      bool     `json:"duplex,omitempty"`
	Km          float64  `json:"km"`
	Capacity    int      `json:"capacity"`
	Slots       int      `json:"slots"`
	MinCapacity int      `json:"min_capacity,omitempty"`
	MaxCapacity int      `json:"max_capacity,omitempty"`
	Step        int      `json:"step,omitempty"`
	Price       *float64 `json:"price,omitempty"`

	Cost    Value `json:"cost,omitzero"`
	Costs   Costs `json:"costs,omitzero"`
	Offered Value `json:"offered,omitzero"`
	PortMeasures
	Simulated *PortMeasures `json:"simulated,omitempty"`

	// The demand that most needs the link's size, and the name of the state in which it does.
	Binding      *int   `json:"binding,omitempty"`
	BindingState string `json:"binding_state,omitempty"`
}

// PortMeasures are what is known of an output port. A link has the Utilization alone.
type PortMeasures struct {
	WaitingTime Value `json:"waiting_time,omitzero"`
	Utilization Value `json:"utilization,omitzero"`
}

// A Connection has a Load if it is ON-OFF, and otherwise Erlangs.
type Connection struct {
	From        string   `json:"from"`
	To          string   `json:"to"`
	Class       string   `json:"class"`
	Route       []string `json:"route"`
	Links       []int    `json:"links"`
	Alternates  [][]int  `json:"alternates,omitempty"`
	Protection  []int    `json:"protection,omitempty"`
	Pinned      bool     `json:"pinned,omitempty"`
	Load        float64  `json:"load,omitempty"`
	Sources     int      `json:"sources,omitempty"`
	Erlangs     Value    `json:"erlangs,omitzero"`
	HoldingTime float64  `json:"holding_time,omitempty"`
	Units       int      `json:"units"`
	Target      float64  `json:"target,omitempty"`

	Km           float64   `json:"km,omitempty"`          // of the route; 0 unless each of its links has a length
	Wavelengths  [][]int   `json:"wavelengths,omitempty"` // owned, by source and then by link of the route
	Blocking     Value     `json:"blocking,omitzero"`
	Simulated    *Estimate `json:"simulated,omitempty"`
	Worst        *Worst    `json:"worst,omitempty"` // of all states, if there are several
	Availability Value     `json:"availability,omitzero"`
}

// A User is a group of customers of a switch.
type User struct {
	Name             string    `json:"name"`
	Count            int       `json:"count"`
	Sources          int       `json:"sources"`
	Idle             float64   `json:"idle"`
	Burst            float64   `json:"burst"`
	Ratio            float64   `json:"ratio"`
	ShortProbability float64   `json:"short_probability"`
	Destinations     []float64 `json:"destinations"`
	Target           float64   `json:"target,omitempty"`

	WaitingTime Value     `json:"waiting_time,omitzero"`
	Throughput  Value     `json:"throughput,omitzero"`
	Simulated   *Estimate `json:"simulated,omitempty"`
}

// Position returns the node's position, or nil if it has none.
func (n Node) Position() *topology.Position {
	switch {
	case n.Longitude != nil && n.Latitude != nil:
		return &topology.Position{X: *n.Longitude, Y: *n.Latitude, Geographic: true}
	case n.X != nil && n.Y != nil:
		return &topology.Position{X: *n.X, Y: *n.Y}
	}
	return nil
}

// Name returns a name such as "A > B (gold)".
func (c *Connection) Name() string {
	if c.Class == "" {
		return c.From + " > " + c.To
	}
	return c.From + " > " + c.To + " (" + c.Class + ")"
}

// Offered returns the mean number of calls in progress if none were blocked.
func (c *Connection) Offered() float64 { return c.Load*float64(max(c.Sources, 1)) + c.Erlangs.Number }

// Currency returns the unit of costs, which may be empty.
func (p *Problem) Currency() string {
	if p.Prices == nil {
		return ""
	}
	return p.Prices.Currency
}
